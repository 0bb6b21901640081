import { checkOptions, quote, wholeNumberUpTo } from '../core/check-options.js';
import { profilePage } from './page/profile-page.js';
import { profileHere } from './profile-here.js';
import type { Run } from './run.js';

/** A `Page` of Playwright, of any version. */
export interface PlaywrightPage {
  context(): unknown;
  mainFrame(): unknown;
  addInitScript(script: string): unknown;
}

export interface PageOptions {
  /** For how many milliseconds after the work to wait for calls and requests that it began. */
  timeout?: number;
}

const DEFAULT_TIMEOUT = 15_000;
const RULES = { timeout: wholeNumberUpTo(3_600_000) };

/** Runs `work`, and gives the traced calls that it made, apart from all others. */
export function profile<Result>(work: () => Result): Promise<Run<Awaited<Result>>>;
/** Runs `work`, and gives the traced calls of the page meanwhile, with those of its requests to a dev server. */
export function profile<Result>(
  page: PlaywrightPage,
  work: () => Result,
  options?: PageOptions,
): Promise<Run<Awaited<Result>>>;
export async function profile(first: unknown, work?: unknown, options: PageOptions = {}) {
  if (typeof first === 'function' && work === undefined) return profileHere(first as () => unknown);
  if (!isPage(first) || typeof work !== 'function') {
    const given = (work === undefined ? [first] : [first, work]).map(quote).join(' and ');
    throw new TypeError(
      `tracemark: profile() takes a function, or a Playwright page and a function, not ${given}. Write profile(() => work()).`,
    );
  }
  checkOptions('profile', options, RULES);
  return profilePage(first, work as () => unknown, options.timeout ?? DEFAULT_TIMEOUT);
}

function isPage(value: unknown): value is Parameters<typeof profilePage>[0] {
  const methods = ['context', 'mainFrame', 'addInitScript'];
  return methods.every((name) => typeof Reflect.get(Object(value), name) === 'function');
}

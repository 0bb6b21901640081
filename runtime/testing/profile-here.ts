// Profiles work that runs in the test's own realm.
import { hasThen } from '../compiled/promises.js';
import { inBrowser } from '../core/browser.js';
import { uptime } from '../core/host.js';
import type { Stats } from '../core/model.js';
import { Account } from './account.js';
import { createRun, type Run } from './run.js';
import { findUnrendered } from './unrendered.js';
import { knownSites, watch } from './watch.js';

const FORGOT_PAGE =
  'For the calls in a Playwright page, write profile(page, () => …). Otherwise, check that a tracemark plugin compiled the code.';

export async function profileHere<Result>(work: () => Result): Promise<Run<Awaited<Result>>> {
  const account = new Account();
  const others = new Map<Stats, number>();
  account.onOther = ({ site: { stats } }) => others.set(stats, (others.get(stats) ?? 0) + 1);
  const began = uptime();
  const { run, stop } = watch(account);
  let result: unknown;
  try {
    result = run(work);
    // A lazy query starts at its `then`, so that too is called as the work.
    if (hasThen(result)) result = await run(async () => await result);
  } finally {
    stop();
  }
  // Only a browser's clock is coarse enough to stand still by itself.
  if (uptime() === began && !inBrowser()) account.fakeTime ??= 'a fake clock that stood still';
  return createRun(result as Awaited<Result>, [account.read()], {
    gaps: unrenderedIn(result),
    whyEmpty: /\bpage\.\w+\(/.test(String(work)) ? FORGOT_PAGE : undefined,
    known: knownSites(),
    others: Array.from(others, ([{ name, file, line }, count]) => ({ name, file, line, count })),
  });
}

function unrenderedIn(result: unknown): string[] {
  const name = findUnrendered(result);
  if (!name) return [];
  return [
    `The work returned an element of the async component <${name}>, which has not run. Render it in the work, with prerender(<Page />) of react-dom/static.`,
  ];
}

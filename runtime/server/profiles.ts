// Keeps an exact account of each request that a page makes under `profile()`.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ServedRequest } from '../listeners/request.js';
import { PATH_END } from '../listeners/span-exchange.js';
import { Account } from '../testing/account.js';
import { COOKIE_START, PROFILE_HEADER, RECEIPT_NAME } from '../testing/exchange.js';
import type { ProfileAnswer } from '../testing/exchange.js';
import { knownSites, watch, type Watch } from '../testing/watch.js';
import { intercept } from './intercept.js';
import { appendServerTiming } from './server-timing.js';

const MAX_PROFILES = 100;
const MAX_PROFILES_OF_REQUEST = 8;
const MAX_REQUESTS = 10_000;
/** A profile that has sent nothing for this long belonged to a test that was killed. */
const MAX_SILENCE = 600_000;

interface Kept {
  number: number;
  name: string;
  account: Account;
  watching: Watch;
  isOpen: boolean;
  isBusy: boolean;
}

interface Profile {
  requests: Set<Kept>;
  firstNumber: number;
  dropped: number;
  expiry: NodeJS.Timeout;
}

type Next = () => unknown;

export class Profiles {
  private readonly profiles = new Map<string, Profile>();
  private readonly seen = new WeakSet<IncomingMessage>();
  private lastNumber = 0;

  constructor(private readonly server: string) {}

  /** True if the request was a profile's question to this server. */
  answers(incoming: IncomingMessage, response: ServerResponse): boolean {
    const question = incoming.headers[PROFILE_HEADER];
    if (typeof question !== 'string' || !incoming.url?.endsWith(PATH_END)) return false;
    const [server, id = '', last] = question.split(' ');
    if (server !== this.server) return false;
    // The test asks from outside the browser, which sends one of these.
    const isFromPage = !!(incoming.headers['sec-fetch-site'] ?? incoming.headers.origin);
    const headers = { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' };
    response.writeHead(isFromPage ? 403 : 200, headers);
    response.end(JSON.stringify(isFromPage ? {} : this.describe(id, last === 'last')));
    return true;
  }

  /** Gives `next` as the work of each profile whose cookie the request bears. */
  around(request: ServedRequest, incoming: IncomingMessage, response: ServerResponse, next: Next) {
    const { cookie } = incoming.headers;
    if (!cookie?.includes(COOKIE_START) || this.seen.has(incoming)) return next;
    this.seen.add(incoming);
    // Neither is the page's doing, and a missing icon would render a whole page.
    if (request.path.endsWith('/favicon.ico') || request.path.endsWith(PATH_END)) return next;
    const found = cookie.matchAll(new RegExp(`(?:^|; *)${COOKIE_START}(\\w{1,64})=`, 'g'));
    const ids = [...new Set(Array.from(found, ([, id]) => id!))].slice(-MAX_PROFILES_OF_REQUEST);
    return ids.reduce((inner, id) => {
      const run = this.follow(id, `${request.method} ${request.path}`, incoming, response);
      return () => run(inner);
    }, next);
  }

  clear(): void {
    for (const id of this.profiles.keys()) this.forget(id);
  }

  private follow(id: string, name: string, incoming: IncomingMessage, response: ServerResponse) {
    const number = ++this.lastNumber;
    const profile = this.profileFor(id);
    appendServerTiming(response, () => `${RECEIPT_NAME};desc=${this.server}.${number}.${id}`);
    if (profile.requests.size === MAX_REQUESTS) return (profile.dropped++, (next: Next) => next());

    const account = new Account();
    const watching = watch(account);
    const kept: Kept = { number, name, account, watching, isOpen: true, isBusy: true };
    profile.requests.add(kept);
    let timer: NodeJS.Timeout | undefined;
    // Never at once: the app may begin more work when the response closes or a call ends.
    const concludeWhenIdle = () => {
      if (kept.isOpen || account.openCalls) return;
      clearTimeout(timer);
      timer = setTimeout(() => {
        if (account.openCalls) return;
        watching.stop();
        kept.isBusy = false;
        if (account.isEmpty) profile.requests.delete(kept);
      });
    };
    account.onChange = concludeWhenIdle;
    response.once('close', () => ((kept.isOpen = false), concludeWhenIdle()));
    // Their events come from the socket, which has no context.
    for (const emitter of [incoming, response])
      intercept(emitter, 'emit', (args, proceed) => watching.run(() => proceed(args)));
    return watching.run;
  }

  private profileFor(id: string): Profile {
    let profile = this.profiles.get(id);
    if (!profile) {
      if (this.profiles.size === MAX_PROFILES) this.forget(this.profiles.keys().next().value!);
      const expiry = setTimeout(() => this.forget(id), MAX_SILENCE).unref();
      profile = { requests: new Set(), firstNumber: this.lastNumber, dropped: 0, expiry };
      this.profiles.set(id, profile);
    }
    profile.expiry.refresh();
    return profile;
  }

  private describe(id: string, isLast: boolean): ProfileAnswer {
    const { requests = [], firstNumber = null, dropped = 0 } = this.profiles.get(id) ?? {};
    if (isLast) this.forget(id);
    return {
      requests: Array.from(requests, ({ number, name, isOpen, isBusy, account }) => {
        return { number, name, isOpen, isBusy, statement: isLast ? account.read() : undefined };
      }),
      firstNumber,
      dropped,
      known: isLast ? knownSites() : [],
    };
  }

  private forget(id: string): void {
    const profile = this.profiles.get(id);
    this.profiles.delete(id);
    clearTimeout(profile?.expiry);
    for (const { watching } of profile?.requests ?? []) watching.stop();
  }
}

// How `sendTo` reaches the server. The app may have wrapped these globals in traced code, so they
// are called muted.
import { quote } from '../core/check-options.js';
import { offTheClock } from '../core/delivery.js';
import { isBrowser } from '../core/host.js';
import type { Parcel } from './outbox.js';

/** A page has 64 KiB for all requests that may outlive it. The app keeps most of that. */
export const QUOTA_SHARE = 30_000;

/** How much of the share is in use, by all senders. */
let shareInUse = 0;

export type Outcome =
  | { kind: 'taken' }
  /** The browser says the same of an answer that it hides and of no answer. */
  | { kind: 'unknown' }
  | { kind: 'refused'; cause: string }
  /** May pass. `retryAfter` is in milliseconds. */
  | { kind: 'failed'; cause: string; status?: number; retryAfter?: number };

const MOST_REDIRECTS = 20;

export const NO_ANSWER = 'no answer in time';

export interface Post {
  /** Never rejects. */
  outcome: Promise<Outcome>;
  outlivesPage: boolean;
  abort(): void;
}

export function toEndpoint(url: unknown): string {
  const isAddress = url instanceof URL || (typeof url === 'string' && url);
  // A blob worker or a `srcdoc` frame has no address that a path could be added to.
  for (const base of [globalThis.location?.href, globalThis.document?.baseURI, globalThis.origin]) {
    try {
      const { protocol, username, password, href } = new URL(url as URL, base);
      if (isAddress && /^https?:$/.test(protocol) && !username && !password) return href;
    } catch {
      // The message below covers it.
    }
  }
  const withoutPassword = quote(url).replace(/\/\/[^/]*@/, '//…@');
  throw new TypeError(
    `tracemark: sendTo() cannot post to ${withoutPassword}. ` +
      'Give an http or https URL with no user name or password; only a browser can take a path.',
  );
}

export function shareLeft(): number {
  return QUOTA_SHARE - shareInUse;
}

/** False if the browser refuses it, its quota being spent. */
export function beacon(url: string, { body }: Parcel): boolean {
  let accepted = false;
  offTheClock(() => (accepted = navigator.sendBeacon(url, body)));
  return accepted;
}

export function post(url: string, parcel: Parcel, cors: boolean, mayOutlive = true): Post {
  const { body, bytes } = parcel;
  const controller = new AbortController();
  const { signal } = controller;
  // As with a beacon, a server on another origin needs no CORS headers.
  const isNoCors = isBrowser() && !cors;
  const send = (keepalive: boolean, address = url) => {
    let answer: Promise<Response> | undefined;
    const settings = {
      ...(isNoCors && { mode: 'no-cors' as const }),
      ...(keepalive && { keepalive }),
      ...(!isBrowser() && { redirect: 'manual' as const }),
    };
    offTheClock(() => (answer = fetch(address, { method: 'POST', body, signal, ...settings })));
    return answer ?? Promise.reject(new Error('No fetch'));
  };

  /** Other redirects turn the POST into a GET, whose success says nothing of the batch. */
  async function followWithBody(answer: Response): Promise<Outcome> {
    let address = url;
    let hops = 0;
    for (; [307, 308].includes(answer.status) && hops < MOST_REDIRECTS; hops++) {
      const location = answer.headers.get('location');
      if (!location) break;
      release(answer);
      address = new URL(location, address).href;
      answer = await send(false, address);
    }
    return toOutcome(answer, hops > 0 || answer.redirected);
  }

  async function sendWithinQuota(): Promise<Response> {
    shareInUse += bytes;
    try {
      const answer = send(true);
      // A browser refuses what is over the quota at once, without asking the network.
      if (!(await failsAtOnce(answer))) return await answer;
    } finally {
      shareInUse -= bytes;
    }
    request.outlivesPage = false;
    return send(false);
  }

  function toFailure(): Outcome {
    if (signal.aborted) return { kind: 'failed', cause: NO_ANSWER };
    const mayBeHidden =
      isNoCors && new URL(url).origin !== globalThis.origin && globalThis.navigator?.onLine;
    return mayBeHidden ? { kind: 'unknown' } : { kind: 'failed', cause: 'no connection' };
  }

  const outlivesPage = mayOutlive && bytes <= shareLeft() && hasKeepalive();
  // The app's wrapper around `fetch` may not pass the signal on.
  const aborted = new Promise<never>((_, reject) => signal.addEventListener('abort', reject));
  const request: Post = {
    outcome: Promise.race([
      (outlivesPage ? sendWithinQuota() : Promise.resolve(send(false))).then(followWithBody),
      aborted,
    ]).catch(toFailure),
    outlivesPage,
    abort: () => controller.abort(),
  };
  return request;
}

function hasKeepalive(): boolean {
  return (
    isBrowser() &&
    'keepalive' in (globalThis.Request?.prototype ?? {}) &&
    !!globalThis.MessageChannel
  );
}

/** By a message, since the timers of a hidden page are slow. */
function failsAtOnce(answer: Promise<unknown>): Promise<boolean> {
  const { port1, port2 } = new MessageChannel();
  return new Promise<boolean>((resolve) => {
    answer.then(
      () => resolve(false),
      () => resolve(true),
    );
    port1.onmessage = () => resolve(false);
    port2.postMessage(0);
  }).finally(() => port1.close());
}

/** An unread body would hold the connection. */
function release({ body }: Response): void {
  body?.cancel?.().catch(() => {});
}

function toOutcome(answer: Response, isRedirected: boolean): Outcome {
  const { ok, type, status, headers } = answer;
  release(answer);
  // As a sign-in page does. A browser does not tell which kind of redirect it followed.
  if (ok && isRedirected && headers.get('content-type')?.includes('text/html')) {
    return { kind: 'refused', cause: 'a redirect to a page' };
  }
  if (ok || type === 'opaque') return { kind: 'taken' };
  const cause = `status ${status}`;
  if (status !== 408 && status !== 429 && status < 500) return { kind: 'refused', cause };
  return { kind: 'failed', cause, status, retryAfter: readRetryAfter(headers) };
}

/** The header holds seconds or a date. A date is on the server's clock, which may not be ours. */
function readRetryAfter(headers: Headers): number | undefined {
  const text = headers.get('retry-after') ?? '';
  const serverTime = Date.parse(headers.get('date') ?? '') || Date.now();
  const wait = /^[\d.]+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - serverTime;
  return wait > 0 ? wait : undefined;
}

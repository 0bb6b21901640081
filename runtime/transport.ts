// How `sendTo` reaches the server. The app may have wrapped these globals in traced code, so they
// are called muted.
import { quote } from './check-options.js';
import { offTheClock } from './delivery.js';

export function toEndpoint(url: unknown): string {
  try {
    const isAddress = url instanceof URL || (typeof url === 'string' && url);
    const { protocol, username, password, href } = new URL(url as URL, globalThis.location?.href);
    if (isAddress && /^https?:$/.test(protocol) && !username && !password) return href;
  } catch {
    // The message below covers it.
  }
  const withoutPassword = quote(url).replace(/\/\/[^/]*@/, '//…@');
  throw new TypeError(
    `tracemark: sendTo() cannot post to ${withoutPassword}. ` +
      'Give an http or https URL with no user name or password; only a browser can take a path.',
  );
}

/** False if the browser refuses it: all beacons under way share one allowance. */
export function beacon(url: string, body: string): boolean {
  let accepted = false;
  offTheClock(() => (accepted = navigator.sendBeacon(url, body)));
  return accepted;
}

/** Resolves with why the server did not take it, if it did not. Never rejects. */
export async function post(
  url: string,
  body: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  // As with a beacon, a server on another origin needs no CORS headers.
  const mode = 'location' in globalThis ? { mode: 'no-cors' as const } : undefined;
  let request: Promise<Response> | undefined;
  offTheClock(() => (request = fetch(url, { method: 'POST', body, signal, ...mode })));
  try {
    const response = await request!;
    // An unread body would hold the connection.
    response.body?.cancel().catch(() => {});
    return response.ok || response.type === 'opaque' ? undefined : `status ${response.status}`;
  } catch {
    return signal.aborted ? 'no answer in time' : 'no connection';
  }
}

/** A timer that holds no process open. Returns the way to cancel it. */
export function later(work: () => void, delay: number): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  offTheClock(() => (timer = setTimeout(work, delay)).unref?.());
  return () => offTheClock(() => clearTimeout(timer));
}

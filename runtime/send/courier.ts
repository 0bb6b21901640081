// Takes single batches to the server, and decides what becomes of each that fails.
import { offTheClock } from '../core/delivery.js';
import { randomBits } from '../core/host.js';
import { escapeControls } from '../core/text.js';
import type { Outbox, Parcel } from './outbox.js';
import type { Timers } from './timers.js';
import { beacon, post, type Outcome, type Post } from './transport.js';

const FIRST_BACKOFF = 250;
const MAX_BACKOFF = 30_000;
/** Someone is waiting for the end. */
const MAX_CLOSING_BACKOFF = 1000;
const MAX_RETRY_AFTER = 3_600_000;
/** A batch that has failed for this long is given up. */
const MAX_FAILING_TIME = 300_000;
/** The empty batches that may ask whether a silent server is back: fewer, if it never answered. */
const MAX_PROBES = { answered: 16, silent: 5 };
/** A server may answer small batches and hang up on large ones. */
const MAX_DOUBTS = 4;

export interface Route {
  endpoint: string;
  cors: boolean;
  /** The milliseconds that one request may take. */
  timeout: number;
}

export type Courier = ReturnType<typeof createCourier>;

export function createCourier(route: Route, outbox: Outbox, timers: Timers) {
  const { endpoint, cors, timeout } = route;
  const underWay = new Map<Parcel, { request: Post; settled: Promise<Outcome> }>();
  /** The latest failure, until a request succeeds. */
  let failure: { cause: string; at: number; retryAfter: number } | undefined;
  /** The latest of a run of requests whose outcome the browser hid. */
  let unknownAt = 0;
  let setbacks = 0;
  let jitter = 1;
  let probes = 0;
  let answered = false;
  let warned = false;
  let isLeaving = false;

  function send(parcel: Parcel, mayOutlive?: boolean): Promise<Outcome> {
    const request = post(endpoint, parcel, cors, mayOutlive);
    const deadline = timers.later(request.abort, timeout);
    const settled = request.outcome.then((outcome) => {
      deadline.cancel();
      // A page that is going is told that these failed, while the browser carries on with them.
      const isOnItsWay = isLeaving && request.outlivesPage && !('status' in outcome);
      if (underWay.delete(parcel) && !isOnItsWay) settle(parcel, outcome);
      return outcome;
    });
    underWay.set(parcel, { request, settled });
    return settled;
  }

  function settle(parcel: Parcel, outcome: Outcome): void {
    const at = timers.now();
    jitter = 0.5 + randomBits() / 2 ** 33;
    if (outcome.kind === 'taken') {
      failure = undefined;
      setbacks = probes = 0;
      answered = true;
      // This server's answers can be seen, so the requests that had none did fail.
      outbox.repeatDoubted();
    } else if (outcome.kind === 'unknown') {
      failure = undefined;
      unknownAt = at;
      if (!parcel.count) probes++;
      if (++parcel.doubts > MAX_DOUBTS) outbox.countAsLost(parcel);
      else outbox.doubt(parcel, answered);
    } else {
      const mayPass = outcome.kind === 'failed';
      const retryAfter = Math.min((mayPass && outcome.retryAfter) || 0, MAX_RETRY_AFTER);
      failure = { cause: outcome.cause, at, retryAfter };
      setbacks++;
      if (mayPass && outcome.status === 500) parcel.crashes++;
      const isRepeated = mayPass && at - (parcel.failingSince ??= at) < MAX_FAILING_TIME;
      if (isRepeated) outbox.putBack(parcel);
      else outbox.countAsLost(parcel);
      if (!warned) {
        const fate = isRepeated ? 'It will be tried again. Any losses' : 'This and later losses';
        warn(`did not take a batch of spans (${outcome.cause}). ${fate} are counted in "dropped".`);
      }
      warned = true;
    }
  }

  function backoff(step: number, isClosing: boolean): number {
    return (
      jitter * Math.min(FIRST_BACKOFF * 2 ** step, isClosing ? MAX_CLOSING_BACKOFF : MAX_BACKOFF)
    );
  }

  function warn(text: string): void {
    // The rest of the URL may hold a token.
    const { origin } = new URL(endpoint);
    offTheClock(() => console.warn('tracemark: %s %s', escapeControls(origin), text));
  }

  return {
    send,
    warn,
    failure: () => failure,
    forgetFailure: () => void (failure = undefined),
    /** The earliest time for the next request. */
    readyAt: (isClosing: boolean) =>
      failure ? failure.at + Math.max(failure.retryAfter, backoff(setbacks - 1, isClosing)) : 0,
    /** When an empty batch should find out what became of those in doubt, if one should. */
    probeAt: (isClosing: boolean) =>
      outbox.hasDoubts() && probes < MAX_PROBES[answered ? 'answered' : 'silent']
        ? unknownAt + backoff(probes, isClosing)
        : undefined,
    setLeaving: (value: boolean) => void (isLeaving = value),
    isBusy: () => underWay.size > 0,
    whenIdle: () => Promise.all([...underWay.values()].map(({ settled }) => settled)),
    abortAll() {
      for (const { request } of underWay.values()) request.abort();
    },
    /** The page is going, and would take these requests with it. A beacon is their second chance. */
    rescue(parcels: Parcel[]) {
      for (const parcel of parcels) {
        const request = underWay.get(parcel)?.request;
        if (!request || !beacon(endpoint, parcel)) continue;
        underWay.delete(parcel);
        request.abort();
      }
    },
    fragile: () =>
      [...underWay].filter(([, { request }]) => !request.outlivesPage).map(([parcel]) => parcel),
  };
}

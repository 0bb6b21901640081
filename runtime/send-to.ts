import { checkOptions, wholeNumberUpTo } from './check-options.js';
import { offTheClock } from './delivery.js';
import { nodeProcess } from './host.js';
import { createOutbox } from './outbox.js';
import { listen } from './subscribe.js';
import { createThinner } from './thinning.js';
import { beacon, later, post, toEndpoint } from './transport.js';

export interface SendOptions {
  /** The most spans in a request, and the number that sets one off: 200 unless given. */
  batchSize?: number;
  /** The milliseconds that a span waits for others: 5,000 unless given. */
  interval?: number;
  /** The most spans that may wait: 10,000 unless given. Later ones are dropped and counted. */
  limit?: number;
  /** The milliseconds that the server gets to take all that waits: 5,000 unless given. */
  timeout?: number;
  /** Sent with every batch: a release or a session, say. */
  tags?: Record<string, string>;
}

const HOUR = 3_600_000;
const MAX_TAGS_LENGTH = 2000;

/**
 * Sending can itself cause spans: in a wrapper around `fetch`, or in a collector in this process.
 * So only this many rounds follow each other with no span from between them, or run at exit.
 */
const MAX_UNPROMPTED_ROUNDS = 3;

/**
 * Posts the spans that finish from now on, in batches. Returns the way to stop, which sends what
 * is left and resolves when that is over.
 */
export function sendTo(url: string | URL, options: SendOptions = {}): () => Promise<void> {
  const endpoint = toEndpoint(url);
  checkSendOptions(options);
  const { batchSize = 200, interval = 5000, limit = 10_000, timeout = 5000, tags } = options;
  const outbox = createOutbox(limit, batchSize, { ...tags });
  const isKept = createThinner();
  let round: Promise<void> | undefined;
  let timer: { delay: number; cancel(): void } | undefined;
  let unpromptedRounds = 0;
  let exitRounds = 0;
  /** Why the latest post failed, if it did. */
  let failure: string | undefined;
  let warned = false;
  let leaving = false;
  let stopped: Promise<void> | undefined;

  function schedule(): void {
    if (round || stopped || !outbox.size() || unpromptedRounds >= MAX_UNPROMPTED_ROUNDS) return;
    // A server that has just failed is left in peace, however much waits.
    const delay = outbox.size() >= Math.min(batchSize, limit) && !failure ? 0 : interval;
    if (timer && timer.delay <= delay) return;
    timer?.cancel();
    timer = { delay, cancel: later(send, delay) };
  }

  /** A round sends what waits at its start, one request at a time. */
  function send(): Promise<void> | undefined {
    timer?.cancel();
    timer = undefined;
    if (!outbox.size()) return round;
    return (round ??= drain().then(() => {
      round = undefined;
      unpromptedRounds++;
      schedule();
    }));
  }

  async function drain(): Promise<void> {
    const deadline = new AbortController();
    const cancelDeadline = later(() => deadline.abort(), timeout);
    failure = undefined;
    for (let left = outbox.size(); left > 0 && outbox.size() && !failure;) {
      const parcel = outbox.take();
      left -= parcel.spans.length;
      if (isHidden() && beacon(endpoint, parcel.body)) continue;
      failure = await post(endpoint, parcel.body, deadline.signal);
      if (failure) outbox.countAsLost(parcel);
    }
    cancelDeadline();
    if (failure && !warned) warnOfLoss(endpoint, failure);
    warned ||= !!failure;
  }

  function isHidden(): boolean {
    return leaving || globalThis.document?.visibilityState === 'hidden';
  }

  /** The page may be gone before a timer fires or a request under way returns. */
  function sendIfHidden(): void {
    if (!isHidden()) return;
    while (outbox.size()) {
      const parcel = outbox.take();
      if (beacon(endpoint, parcel.body)) continue;
      outbox.putBack(parcel);
      break;
    }
    void send();
  }

  function onPageEvent({ type }: Event): void {
    if (type !== 'visibilitychange') leaving = type === 'pagehide';
    sendIfHidden();
  }

  function onBeforeExit(): void {
    if (exitRounds && failure) return;
    if (outbox.size() && exitRounds++ < MAX_UNPROMPTED_ROUNDS) void send();
  }

  const stopWatching = watchForEnd(onPageEvent, onBeforeExit);
  const stopListening = listen((span) => {
    if (!isKept(span)) return;
    outbox.add(span);
    if (!round) unpromptedRounds = 0;
    // The app's own `pagehide` listeners may run after ours.
    if (leaving && outbox.size() === 1) queueMicrotask(sendIfHidden);
    schedule();
  });

  async function stop(): Promise<void> {
    stopListening();
    stopWatching();
    sendIfHidden();
    if (round) await round;
    await send();
  }
  return () => (stopped ??= stop());
}

function checkSendOptions(options: SendOptions): void {
  checkOptions('sendTo', options, {
    batchSize: wholeNumberUpTo(10_000),
    interval: wholeNumberUpTo(HOUR),
    limit: wholeNumberUpTo(1_000_000),
    timeout: wholeNumberUpTo(HOUR),
    tags: [`an object of strings, at most ${MAX_TAGS_LENGTH} characters as JSON`, areTags],
  });
}

function areTags(tags: unknown): boolean {
  if (typeof tags !== 'object' || !tags || Array.isArray(tags)) return false;
  const areStrings = Object.values(tags).every((tag) => typeof tag === 'string');
  return areStrings && JSON.stringify(tags).length <= MAX_TAGS_LENGTH;
}

function watchForEnd(onPageEvent: (event: Event) => void, onBeforeExit: () => void): () => void {
  // `visibilitychange` bubbles, so on the window it comes after the app's listeners on the document.
  const types = globalThis.document ? ['visibilitychange', 'pagehide', 'pageshow'] : [];
  const node = nodeProcess();
  for (const type of types) globalThis.addEventListener?.(type, onPageEvent);
  node?.on('beforeExit', onBeforeExit);
  return () => {
    for (const type of types) globalThis.removeEventListener?.(type, onPageEvent);
    node?.off('beforeExit', onBeforeExit);
  };
}

function warnOfLoss(endpoint: string, cause: string): void {
  offTheClock(() =>
    console.warn(
      'tracemark: %s did not take a batch of spans (%s). Later losses are only counted, in "dropped".',
      // The rest of the URL may hold a token.
      new URL(endpoint).origin,
      cause,
    ),
  );
}

import { checkOptions, wholeNumberUpTo } from '../core/check-options.js';
import { isBrowser, nodeProcess } from '../core/host.js';
import { createOutside } from '../listeners/outside.js';
import { listen } from '../listeners/subscribe.js';
import { createThinner } from '../listeners/thinning.js';
import { createCourier } from './courier.js';
import { createOutbox } from './outbox.js';
import { watchPage } from './page-end.js';
import { createSender, MAX_UNPROMPTED_ROUNDS } from './sender.js';
import { createTimers } from './timers.js';
import { toEndpoint } from './transport.js';

export interface SendOptions {
  /** The most spans in a request, and the number that sets one off: 200 unless given. */
  batchSize?: number;
  /** The milliseconds that a span waits for others: 5,000 unless given, or 100 in a web worker. */
  interval?: number;
  /** The most spans that may wait: 10,000 unless given. Later ones are dropped and counted. */
  limit?: number;
  /**
   * The milliseconds that the server gets to take all that waits. Unless given, it gets 5,000 for
   * each batch.
   */
  timeout?: number;
  /** Sent with every batch: a release or a session, say. */
  tags?: Record<string, string>;
  /** The server is on another origin and sends CORS headers, so a browser may read its answers. */
  cors?: boolean;
}

const HOUR = 3_600_000;
const MAX_TAGS_LENGTH = 2000;

/**
 * Posts the spans that finish from now on, in batches. Returns the way to stop, which sends what
 * is left and resolves when that is over.
 */
export function sendTo(url: string | URL, options: SendOptions = {}): () => Promise<void> {
  const endpoint = toEndpoint(url);
  checkSendOptions(options);
  const outside = createOutside();
  const stop = outside(() => startSending(endpoint, options));
  let stopped: Promise<void> | undefined;
  return () => (stopped ??= outside(stop));
}

function startSending(endpoint: string, options: SendOptions): () => Promise<void> {
  // A worker is not told that its page is going.
  const usualInterval = isBrowser() && !globalThis.document ? 100 : 5000;
  const { batchSize = 200, interval = usualInterval, limit = 10_000, cors = false } = options;
  const { timeout = Infinity, tags } = options;
  const patience = options.timeout ?? 5000;
  const timers = createTimers();
  const outbox = createOutbox(limit, batchSize, { ...tags });
  const courier = createCourier({ endpoint, cors, timeout: patience }, outbox, timers);
  const pace = { fullSize: Math.min(batchSize, limit), interval, patience, timeout };
  const sender = createSender(pace, outbox, courier, timers);
  const page = globalThis.document ? watchPage(endpoint, outbox, courier, sender) : undefined;
  const isKept = createThinner();

  let exitRounds = 0;
  function onBeforeExit(): void {
    if (outbox.isEmpty() || (exitRounds && courier.failure())) return;
    if (exitRounds++ < MAX_UNPROMPTED_ROUNDS) void sender.flush();
  }
  nodeProcess()?.on('beforeExit', onBeforeExit);

  const stopListening = listen((span) => {
    if (!isKept(span)) return;
    outbox.add(span);
    page?.onSpan();
    sender.onSpan();
  });

  return async () => {
    stopListening();
    nodeProcess()?.off('beforeExit', onBeforeExit);
    // The page may be left before the answers come.
    await sender.stop();
    page?.stop();
  };
}

function checkSendOptions(options: SendOptions): void {
  checkOptions('sendTo', options, {
    batchSize: wholeNumberUpTo(10_000),
    interval: wholeNumberUpTo(HOUR),
    limit: wholeNumberUpTo(1_000_000),
    timeout: wholeNumberUpTo(HOUR),
    tags: [`an object of strings, at most ${MAX_TAGS_LENGTH} characters as JSON`, areTags],
    cors: ['true or false', (value) => typeof value === 'boolean'],
  });
}

function areTags(tags: unknown): boolean {
  if (typeof tags !== 'object' || !tags || Array.isArray(tags)) return false;
  const areStrings = Object.values(tags).every((tag) => typeof tag === 'string');
  return areStrings && JSON.stringify(tags).length <= MAX_TAGS_LENGTH;
}

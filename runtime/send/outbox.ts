// The bounded queue of `sendTo`, and its payload.
import { randomBits, timeOrigin } from '../core/host.js';
import type { Span } from '../core/model.js';
import type { FinishedSpan } from '../core/types.js';
import { toFinishedSpan } from '../listeners/subscribe.js';

/** Browsers refuse a beacon of more than 64 KiB. */
export const MAX_BODY_BYTES = 60_000;

/** A batch that has made the server throw this often lets the others go first. */
const MAX_CRASHES = 3;

/** The body of each request, as JSON. Fields may be added; any other change raises `version`. */
export interface SpanBatch {
  version: 1;
  /** Random, and the same in all batches of one `sendTo()` call. Early releases sent none. */
  sender?: string;
  /** Added to a span's `start`, gives milliseconds since 1970. */
  timeOrigin: number;
  /** Counts this sender's batches from 0. A repeat has the same `sender` and `sequence`. */
  sequence: number;
  /** The spans that this sender has lost so far, in all. */
  dropped: number;
  /** The spans that it has been given so far: sent, waiting or lost. Early releases sent none. */
  total?: number;
  tags: Record<string, string>;
  /** `sample` is there for a site that has one. */
  spans: (FinishedSpan & { sample?: number })[];
}

/** A batch that has its number. Its body never changes, so a repeat is exact. */
export interface Parcel {
  readonly body: string;
  readonly bytes: number;
  readonly count: number;
  /** How often the server answered it with status 500. */
  crashes: number;
  /** How often the browser hid what became of it. */
  doubts: number;
  failingSince?: number;
}

export interface Outbox {
  /** The spans that wait, for their first request or for another. */
  size(): number;
  /** About what those weigh. */
  bytes(): number;
  /** No span waits, and no loss is untold. */
  isEmpty(): boolean;
  hasRepeats(): boolean;
  add(span: Span): void;
  /** Removes what goes next. A new batch passes `maxBytes` only if its one span does. */
  take(maxBytes: number): Parcel;
  putBack(parcel: Parcel): void;
  countAsLost(parcel: Parcel): void;
  /** Counts all that waits as lost, and says how many spans that is. */
  abandon(): number;
  /** Keeps a batch that may have arrived, while there is room. If `isLikelyLost`, it counts then. */
  doubt(parcel: Parcel, isLikelyLost: boolean): void;
  hasDoubts(): boolean;
  /** Those batches did not arrive, so they wait again. */
  repeatDoubted(): void;
}

export function createOutbox(limit: number, batchSize: number, tags: SpanBatch['tags']): Outbox {
  const sender = [0, 0, 0, 0].map(() => randomBits().toString(16).padStart(8, '0')).join('');
  const queue: string[] = [];
  const repeats: Parcel[] = [];
  const doubted: { parcel: Parcel; isLikelyLost: boolean }[] = [];
  let repeatCount = 0;
  let doubtedCount = 0;
  let sequence = 0;
  let total = 0;
  let dropped = 0;
  let toldDropped = 0;

  const size = () => queue.length + repeatCount;
  const envelope = (spans: string[]) => {
    const head = { version: 1, sender, timeOrigin: timeOrigin(), sequence, dropped, total, tags };
    return `${JSON.stringify(head).slice(0, -1)},"spans":[${spans.join()}]}`;
  };
  // The margin is for the counters, which grow.
  const headBytes = byteLength(envelope([])) + 64;

  function seal(maxBytes: number): Parcel {
    let count = 0;
    for (let left = maxBytes - headBytes; count < Math.min(batchSize, queue.length); count++) {
      left -= byteLength(queue[count]!) + 1;
      if (left < 0 && count) break;
    }
    const body = envelope(queue.splice(0, count));
    sequence++;
    toldDropped = dropped;
    return { body, bytes: byteLength(body), count, crashes: 0, doubts: 0 };
  }

  function putBack(parcel: Parcel): void {
    repeats.push(parcel);
    repeatCount += parcel.count;
  }

  /** Spans that have had no request at all come before those in doubt. */
  function forgetDoubtsOverLimit(): void {
    while (doubted.length && size() + doubtedCount > limit) {
      const { parcel, isLikelyLost } = doubted.shift()!;
      doubtedCount -= parcel.count;
      if (isLikelyLost) dropped += parcel.count;
    }
  }

  return {
    size,
    bytes: () =>
      queue.reduce((sum, text) => sum + text.length, 0) +
      repeats.reduce((sum, { bytes }) => sum + bytes, 0),
    isEmpty: () => !queue.length && !repeats.length && dropped === toldDropped,
    hasRepeats: () => repeats.length > 0,
    add(span) {
      const { sample } = span.site.record;
      const text = size() < limit && JSON.stringify({ ...toFinishedSpan(span), sample });
      total++;
      if (text && byteLength(text) < MAX_BODY_BYTES - headBytes) queue.push(text);
      else dropped++;
      forgetDoubtsOverLimit();
    },
    take(maxBytes) {
      const next = repeats.findIndex(({ crashes }) => crashes < MAX_CRASHES);
      if (next < 0 && (queue.length || !repeats.length)) return seal(maxBytes);
      const [parcel] = repeats.splice(Math.max(next, 0), 1) as [Parcel];
      repeatCount -= parcel.count;
      return parcel;
    },
    putBack,
    countAsLost({ count }) {
      dropped += count;
    },
    abandon() {
      let lost = size();
      for (const { parcel, isLikelyLost } of doubted) if (isLikelyLost) lost += parcel.count;
      queue.length = repeats.length = doubted.length = repeatCount = doubtedCount = 0;
      dropped += lost;
      return lost;
    },
    doubt(parcel, isLikelyLost) {
      doubted.push({ parcel, isLikelyLost });
      doubtedCount += parcel.count;
      forgetDoubtsOverLimit();
    },
    hasDoubts: () => doubted.length > 0,
    repeatDoubted() {
      for (const { parcel } of doubted.splice(0)) putBack(parcel);
      doubtedCount = 0;
    },
  };
}

/** At least the length in UTF-8, without encoding. */
function byteLength(text: string): number {
  return text.length + 2 * (text.match(/[\u0080-\uffff]/g)?.length ?? 0);
}

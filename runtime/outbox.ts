// The bounded queue of `sendTo`, and its payload.
import { timeOrigin } from './host.js';
import type { Span } from './spans.js';
import { toFinishedSpan } from './subscribe.js';
import type { FinishedSpan } from './types.js';

/** Browsers refuse a beacon of more than 64 KiB. */
const MAX_BODY_BYTES = 60_000;

/** The body of each request, as JSON. Fields may be added; any other change raises `version`. */
export interface SpanBatch {
  version: 1;
  /** Added to a span's `start`, gives milliseconds since 1970. */
  timeOrigin: number;
  /** Counts this sender's batches from 0. */
  sequence: number;
  /** The spans that this sender has lost so far, in all. */
  dropped: number;
  tags: Record<string, string>;
  /** `sample` is there for a site that has one. */
  spans: (FinishedSpan & { sample?: number })[];
}

export interface Parcel {
  body: string;
  spans: string[];
}

export interface Outbox {
  size(): number;
  add(span: Span): void;
  /** Removes the oldest spans, as many as one request may carry. */
  take(): Parcel;
  /** Undoes the latest `take`. */
  putBack(parcel: Parcel): void;
  countAsLost(parcel: Parcel): void;
}

export function createOutbox(limit: number, batchSize: number, tags: SpanBatch['tags']): Outbox {
  const queue: string[] = [];
  let sequence = 0;
  let dropped = 0;
  const envelope = (spans: string[]) => {
    const head = JSON.stringify({ version: 1, timeOrigin: timeOrigin(), sequence, dropped, tags });
    return `${head.slice(0, -1)},"spans":[${spans.join()}]}`;
  };
  // The margin is for the counters, which grow.
  const room = MAX_BODY_BYTES - maxBytes(envelope([])) - 64;
  return {
    size: () => queue.length,
    add(span) {
      const { sample } = span.site.record;
      const text = queue.length < limit && JSON.stringify({ ...toFinishedSpan(span), sample });
      if (text && maxBytes(text) < room) queue.push(text);
      else dropped++;
    },
    take() {
      let count = 0;
      for (let left = room; count < Math.min(batchSize, queue.length); count++) {
        left -= maxBytes(queue[count]!) + 1;
        if (left < 0) break;
      }
      const spans = queue.splice(0, count);
      const body = envelope(spans);
      sequence++;
      return { body, spans };
    },
    putBack({ spans }) {
      queue.unshift(...spans);
      sequence--;
    },
    countAsLost({ spans }) {
      dropped += spans.length;
    },
  };
}

/** At least the length in UTF-8, without encoding. */
function maxBytes(text: string): number {
  return text.length + 2 * (text.match(/[\u0080-\uffff]/g)?.length ?? 0);
}

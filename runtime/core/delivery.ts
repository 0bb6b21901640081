import { atLeastZero, now } from './clock.js';
import type { Span } from './model.js';
import { state } from './state.js';
import { drawSpan } from './timeline.js';

/** Past this, finished spans are delivered even though a traced call is still running. */
const MAX_QUEUED_SPANS = 10_000;

export function flushIfDue(): void {
  if (!state.current?.running || state.queue.length >= MAX_QUEUED_SPANS) flush();
}

/** Writes the queued spans to the timeline and hands them to the listeners. */
export function flush(): void {
  offTheClock(deliverQueue);
}

/**
 * Runs work that may be slow or may reach traced code. Running spans are not charged for it, and
 * spans that begin inside it are muted, so a traced listener cannot feed itself.
 */
export function offTheClock(work: () => void): void {
  state.throttle?.handOver();
  const { current, openSpans, overhead, claimed } = state;
  const began = openSpans && now();
  state.current = {
    running: true,
    muted: true,
    below: current,
    end: began,
    overhead,
    claimed,
  } as Span;
  try {
    work();
  } catch {
    // The runtime never throws into traced code.
  }
  state.current = current;
  state.claimed = claimed;
  if (openSpans) state.overhead = overhead + atLeastZero(now() - began);
}

function deliverQueue(): void {
  const { queue, listeners } = state;
  const drawn = queue.filter((span) => span.drawn);
  state.queue = [];
  // Of two entries with the same times, DevTools puts the first measure on top, but the last stamp.
  if (state.output === 'measure') drawn.sort((a, b) => a.id - b.id);
  drawn.forEach(drawSpan);
  for (const span of queue) {
    for (const listener of listeners) listener(span);
    span.parent = undefined;
  }
}

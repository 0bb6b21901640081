import { now } from './clock.js';
import type { Span } from './spans.js';
import { state } from './state.js';
import { drawSpan } from './timeline.js';

/** Writes the queued spans to the timeline and hands them to the listeners. */
export function flush(): void {
  offTheClock(deliverQueue);
}

/**
 * Runs work that may be slow or may reach traced code. Open spans are not charged for it, and
 * spans that begin inside it are muted, so a traced listener cannot feed itself.
 */
export function offTheClock(work: () => void): void {
  const { current, openSpans, overhead } = state;
  const began = openSpans && now();
  state.current = { running: true, muted: true } as Span;
  try {
    work();
  } catch {
    // The runtime never throws into traced code.
  }
  state.current = current;
  if (openSpans) state.overhead = overhead + Math.max(now() - began, 0);
}

function deliverQueue(): void {
  const { queue, listeners } = state;
  state.queue = [];
  for (const span of queue) {
    if (span.drawn) drawSpan(span);
    for (const listener of listeners) listener(span);
    span.parent = undefined;
  }
}

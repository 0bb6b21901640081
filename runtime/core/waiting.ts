// Whose time a wait is. A span that waits while a traced call is under way for it is taken to wait
// for that call, and the time is the call's. Any other wait is its own.
import { atLeastZero } from './clock.js';
import type { Span } from './model.js';

/** The part of the span's present wait that is its own and not yet in `self`. */
export function idleTime(span: Span, time: number): number {
  return span.awaited ? 0 : atLeastZero(time - span.idleSince);
}

export function endWait(span: Span, time: number): void {
  span.self += idleTime(span, time);
  span.idleSince = Infinity;
  span.end = time;
}

/** From now on the span is under way for `waiter`, unless it already is for another. */
export function holdUp(span: Span, waiter: Span | undefined, time: number): void {
  if (!waiter || span.waiter) return;
  waiter.self += idleTime(waiter, time);
  waiter.awaited++;
  span.waiter = waiter;
}

/** The span has ended or yielded, and no one waits for it any more. */
export function release(span: Span, time: number): void {
  for (;;) {
    const { waiter } = span;
    span.waiter = undefined;
    span.relays = false;
    if (!waiter) return;
    if (waiter.idleSince < time) waiter.idleSince = time;
    if (--waiter.awaited || !waiter.relays) return;
    span = waiter;
  }
}

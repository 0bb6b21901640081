// Spans that are opened and closed by hand. They may overlap in any order, so they have a parent
// but never become one.
import { atLeastZero, now } from '../core/clock.js';
import type { Site, Span } from '../core/model.js';
import { finish, openSpan } from '../core/spans.js';
import { state } from '../core/state.js';

export function openByHand(site: Site, start?: number): Span | undefined {
  if (!state.enabled) return;
  const span = openSpan(site);
  span.start = start ?? now();
  return span;
}

/** `overhead` is tracemark's own work inside the span, where that is sure to have held it up. */
export function closeByHand(
  span: Span,
  end: number,
  self: number,
  busy = Infinity,
  overhead = 0,
): void {
  span.end = Math.max(end, span.start);
  span.duration = atLeastZero(span.end - span.start - overhead);
  span.busy = Math.min(busy, span.duration);
  span.self = self;
  finish(span);
}

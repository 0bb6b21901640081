// Spans that are opened and closed by hand. They may overlap in any order, so they have a parent
// but never become one.
import { now } from './clock.js';
import type { Site } from './sites.js';
import { finish, openSpan, type Span } from './spans.js';
import { state } from './state.js';

export function openOverlay(site: Site, start?: number): Span | undefined {
  if (!state.enabled) return;
  const span = openSpan(site);
  span.below = undefined;
  span.start = start ?? now();
  return span;
}

/** Nothing tells when such a span waits, so `busy` is its whole duration unless given. */
export function closeOverlay(span: Span, end = now(), busy = Infinity): void {
  span.end = Math.max(end, span.start);
  span.duration = span.self = span.end - span.start;
  span.busy = Math.min(busy, span.duration);
  finish(span);
}

import { callNode } from './call-tree.js';
import { atLeastZero, now } from './clock.js';
import { deliver } from './delivery.js';
import type { Site, Span } from './model.js';
import { countSpan } from './sites.js';
import { state } from './state.js';
import { endWait, release } from './waiting.js';

/** A span that is open but not running: nothing becomes its child until it is. */
export function openSpan(site: Site): Span {
  state.throttle?.handOver();
  const { current } = state;
  const parent = current?.running ? current : undefined;
  const span = site.spare ?? createSpan(site);
  site.spare = undefined;
  state.openSpans++;
  span.id = ++state.lastId;
  span.node = callNode(site.stats, parent?.node);
  span.parentId = parent ? parent.id : null;
  span.parent = span.below = parent;
  span.muted = !!parent?.muted;
  span.error = false;
  span.busy = span.self = span.waits = 0;
  span.context = state.readContext?.(span);
  span.overhead = state.overhead;
  span.claimed = state.claimed;
  return span;
}

/** Names every field, so that all spans have one shape. */
function createSpan(site: Site): Span {
  return {
    site,
    node: undefined!,
    id: 0,
    parentId: null,
    parent: undefined,
    below: undefined,
    name: site.record.name,
    props: undefined,
    error: false,
    running: false,
    muted: false,
    drawn: false,
    openChildren: 0,
    waits: 0,
    waiter: undefined,
    awaited: 0,
    relays: false,
    ledger: undefined,
    start: 0,
    end: 0,
    overhead: 0,
    claimed: 0,
    idleSince: Infinity,
    duration: 0,
    busy: 0,
    self: 0,
    value: undefined,
    context: undefined,
  };
}

export function enter(site: Site): Span | undefined {
  if (!state.enabled) return;
  const span = openSpan(site);
  // After the work above, which is not part of the span, and before the span becomes current: at
  // the end of the stack any call can throw.
  span.start = span.end = now();
  if (span.parent) span.parent.openChildren++;
  span.running = true;
  return (state.current = span);
}

export function exit(span: Span | undefined): void {
  if (!span) return;
  if (span.running) stopRunning(span);
  else if (span.waits) endWait(span, now());
  span.duration = span.busy;
  // Apart, so that what every call runs is small enough for the engine to inline.
  if (span.waits || span.ledger) settle(span);
  if (span.parent) span.parent.openChildren--;
  finish(span);
}

function settle(span: Span): void {
  const time = span.end;
  if (span.waits) {
    release(span, time);
    // Nothing comes off a span that has waited: a wait goes on while tracemark works.
    span.duration = Math.max(time - span.start, span.busy);
  }
  span.ledger?.close(time);
}

/**
 * Books the stretch that the span has run until now, its new `end`, and hands over to the span below
 * it. It reads the clock itself, as the engine allocates a time that is passed to a function.
 */
export function stopRunning(span: Span): void {
  const time = now(true);
  state.throttle?.handOver(time);
  const passed = time - span.end - (state.overhead - span.overhead);
  const elapsed = passed > 0 ? passed : 0;
  const claimed = span.claimed + elapsed;
  const { below } = span;
  span.busy += elapsed;
  span.self += claimed - state.claimed;
  state.claimed = claimed;
  span.end = time;
  span.running = false;
  span.below = undefined;
  state.current = below;
  if (!below) state.onOutermostRun?.(elapsed);
}

/** Counts a span whose times are final, and sends it on to the timeline and the listeners. */
export function finish(span: Span): void {
  const { site, duration } = span;
  state.openSpans--;
  span.value = undefined;
  if (span.muted) return (span.parent = undefined);
  // Rounding, or a faked clock, can take it out of bounds.
  span.self = span.self < duration ? atLeastZero(span.self) : duration;
  span.drawn = state.output !== 'none' && isDrawn(span, site.stats.count);
  countSpan(span);
  deliver(span, site.withholds?.(span));
}

/** By its site's `min` and `sample`. */
export function isDrawn({ site, duration }: Span, count: number): boolean {
  return duration >= site.min && isSampled(site.sample, count);
}

/** True for the first call, and each time that `count * sample` passes a whole number. */
export function isSampled(sample: number, count: number): boolean {
  // The nudge makes 0.29 * 100 count as 29.
  return sample >= 1 || (count * sample + 1e-9) % 1 < sample;
}

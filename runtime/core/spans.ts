// Every call runs this file, so it is shaped for the engine. It compares with `===`, which takes one
// instruction where a test for truth takes a dozen. `openSpan` and `finish` are each too long to
// be inlined, so the engine inlines all that they call, and allocates no number to pass between them.
import { addNode, createNode } from './call-tree.js';
import { atLeastZero, now } from './clock.js';
import { flushIfDue } from './delivery.js';
import { addToHistogram, createHistogram } from './histogram.js';
import type { Site, Span } from './model.js';
import { state } from './state.js';
import { drawSpan } from './timeline.js';
import { endWait, release } from './waiting.js';

/** Unless it `runs`, the span is open but has no times, and nothing becomes its child. */
export function openSpan(site: Site, runs?: boolean): Span {
  const { throttle, current, readContext } = state;
  if (throttle !== undefined && runs === true) throttle.handOver();
  const parent = current !== undefined && current.running === true ? current : undefined;
  let span = site.spare;
  // Names every field, so that all spans have one shape.
  if (span === undefined)
    span = {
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
  site.spare = undefined;
  state.openSpans++;
  span.id = ++state.lastId;
  if (state.tree === undefined) state.tree = createNode();
  const caller =
    parent !== undefined && parent.node?.root === state.tree ? parent.node : state.tree;
  const { stats } = site;
  if (stats.node === undefined || stats.node.parent !== caller)
    stats.node = caller.children?.get(stats) ?? addNode(caller, stats);
  span.node = stats.node;
  span.parentId = parent === undefined ? null : parent.id;
  span.parent = parent;
  span.muted = parent !== undefined && parent.muted;
  span.error = false;
  span.busy = span.self = span.waits = 0;
  span.context = readContext === undefined ? undefined : readContext(span);
  span.overhead = state.overhead;
  span.claimed = state.claimed;
  if (runs !== true) return span;
  // After the work above, which is not part of the span, and before the span becomes current: at
  // the end of the stack any call can throw.
  span.start = span.end = now();
  if (parent !== undefined) parent.openChildren++;
  span.below = parent;
  span.running = true;
  return (state.current = span);
}

export function enter(site: Site): Span | undefined {
  if (state.enabled === true) return openSpan(site, true);
}

export function exit(span: Span | undefined): void {
  if (span === undefined) return;
  if (span.running === true) stopRunning(span);
  else if (span.waits) endWait(span, now());
  span.duration = span.busy;
  // Apart, so that what every call runs is small enough for the engine to inline.
  if (span.waits > 0 || span.ledger !== undefined) settle(span);
  if (span.parent !== undefined) span.parent.openChildren--;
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
  if (state.throttle !== undefined) state.throttle.handOver(time);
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
  if (below === undefined && state.onOutermostRun !== undefined) state.onOutermostRun(elapsed);
}

/** Counts a span whose times are final, and sends it on to the timeline and the listeners. */
export function finish(span: Span): void {
  const { site, node, duration } = span;
  const { stats } = site;
  state.openSpans--;
  span.value = undefined;
  if (span.muted === true) return (span.parent = undefined);
  // Rounding, or a faked clock, can take it out of bounds.
  const self = (span.self = span.self < duration ? atLeastZero(span.self) : duration);
  span.drawn = state.output !== 'none' && isDrawn(span, stats.count);
  stats.count++;
  stats.total += duration;
  stats.self += self;
  stats.busy += span.busy;
  if (span.error === true) stats.errors++;
  if (duration < stats.min) stats.min = duration;
  if (duration > stats.max) stats.max = duration;
  if (stats.histogram === undefined) stats.histogram = createHistogram();
  addToHistogram(stats.histogram, duration, 1);
  node.count++;
  node.total += duration;
  node.self += self;

  const isWithheld = site.withholds !== undefined && site.withholds(span) === true;
  const drawn = !isWithheld && span.drawn === true;
  // With no other span open, there is no one whom the drawing could be charged to.
  const mustWait = drawn && state.openSpans + state.queue.length > 0;
  if (mustWait || (!isWithheld && state.listeners.length > 0)) state.queue.push(span);
  else {
    if (drawn) drawSpan(span);
    span.parent = undefined;
    if (span.openChildren + span.awaited === 0) site.spare = span;
  }
  if (state.queue.length > 0) flushIfDue();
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

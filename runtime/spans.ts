import { callNode, type CallNode } from './call-tree.js';
import { atLeastZero, now } from './clock.js';
import { deliver } from './delivery.js';
import { countSpan, type Site } from './sites.js';
import { state } from './state.js';

export type Props = [label: string, text: string][];

/** One call. Compiled code holds `undefined` in its place while tracing is disabled. */
export interface Span {
  site: Site;
  node: CallNode;
  id: number;
  parentId: number | null;
  /** Dropped on delivery, so that an endless chain of calls can be collected. */
  parent: Span | undefined;
  /** The span that was running when this one began or resumed. */
  below: Span | undefined;
  name: string;
  props: Props | undefined;
  error: boolean;
  running: boolean;
  /** Began inside a listener or a path's getter: it is followed but never reported. */
  muted: boolean;
  /** Goes on the timeline, given its `min` and `sample`. */
  drawn: boolean;
  openChildren: number;
  start: number;
  /** When it last began, suspended or resumed; in the end, when it finished. */
  end: number;
  /** `state.overhead` at that moment. */
  overhead: number;
  /** Since when it has waited on something other than a traced child. */
  idleSince: number;
  duration: number;
  busy: number;
  self: number;
  /** What the function is about to return, held only until it does. */
  value: unknown;
  /** Belongs to whoever set `state.readContext`. */
  context: unknown;
}

/** A span that is open but not running: nothing becomes its child until it is. */
export function openSpan(site: Site): Span {
  const parent = state.current?.running ? state.current : undefined;
  const span = site.spare ?? createSpan(site);
  site.spare = undefined;
  state.openSpans++;
  span.id = ++state.lastId;
  span.node = callNode(site.stats, parent?.node);
  span.parentId = parent ? parent.id : null;
  span.parent = span.below = parent;
  span.muted = !!parent?.muted;
  span.error = false;
  span.overhead = state.overhead;
  span.duration = span.busy = span.self = 0;
  span.context = state.readContext?.(span);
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
    start: 0,
    end: 0,
    overhead: 0,
    idleSince: 0,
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
  const time = now(span.running);
  if (span.running) stopRunning(span, time);
  else endWait(span, time);
  const { parent } = span;
  if (parent) {
    parent.openChildren--;
    if (parent.idleSince < time) parent.idleSince = time;
  }
  finish(span);
}

/** Books the stretch that the span has just run, and hands over to the span below it. */
export function stopRunning(span: Span, time: number): void {
  const elapsed = atLeastZero(time - span.end - (state.overhead - span.overhead));
  const { below } = span;
  span.duration += elapsed;
  span.busy += elapsed;
  span.self += elapsed;
  if (below) below.self -= elapsed;
  span.end = time;
  span.overhead = state.overhead;
  span.running = false;
  span.below = undefined;
  state.current = below;
}

/** Books the stretch that the span has just spent suspended. */
export function endWait(span: Span, time: number): void {
  const gap = time - span.end;
  const overhead = state.overhead - span.overhead;
  // Writing entries overlaps a real wait and costs it nothing. It is taken off only where it
  // filled most of the gap, and so was what the span waited for.
  const waited = atLeastZero(overhead * 2 > gap ? gap - overhead : gap);
  span.duration += waited;
  if (!span.openChildren) span.self += atLeastZero(Math.min(waited, time - span.idleSince));
  span.end = time;
  span.overhead = state.overhead;
}

/** Counts a span whose times are final, and sends it on to the timeline and the listeners. */
export function finish(span: Span): void {
  const { site, duration } = span;
  state.openSpans--;
  span.value = undefined;
  if (span.muted) return (span.parent = undefined);
  if (span.self < 0) span.self = 0;
  span.drawn =
    state.output !== 'none' && duration >= site.min && isSampled(site.sample, site.stats.count);
  countSpan(span);
  deliver(span);
}

/** True for the first call, and each time that `count * sample` passes a whole number. */
export function isSampled(sample: number, count: number): boolean {
  // The nudge makes 0.29 * 100 count as 29.
  return sample >= 1 || (count * sample + 1e-9) % 1 < sample;
}

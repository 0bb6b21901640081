import { callNode, type CallNode } from './call-tree.js';
import { now } from './clock.js';
import { flush } from './delivery.js';
import { countSpan, type Site } from './sites.js';
import { state } from './state.js';

/** Past this, finished spans are delivered even though a traced call is still running. */
const MAX_QUEUED_SPANS = 10_000;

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
  /** Belongs to whoever set `state.rootContext`. */
  context: unknown;
}

/** A span that is open but not running: nothing becomes its child until it is. */
export function openSpan(site: Site): Span {
  const parent = state.current?.running ? state.current : undefined;
  state.openSpans++;
  return {
    site,
    node: callNode(site.stats, parent?.node),
    id: ++state.lastId,
    parentId: parent ? parent.id : null,
    parent,
    below: parent,
    name: site.name,
    props: undefined,
    error: false,
    running: false,
    muted: parent ? parent.muted : false,
    drawn: false,
    openChildren: 0,
    start: 0,
    end: 0,
    overhead: state.overhead,
    idleSince: 0,
    duration: 0,
    busy: 0,
    self: 0,
    value: undefined,
    context: parent ? undefined : state.rootContext?.(),
  };
}

export function enter(site: Site): Span | undefined {
  if (!state.enabled) return;
  const span = openSpan(site);
  if (span.parent) span.parent.openChildren++;
  span.running = true;
  state.current = span;
  // Last, so that the work above is not part of the span.
  span.start = span.end = now();
  return span;
}

export function exit(span: Span | undefined): void {
  if (!span) return;
  const time = now();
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
  const elapsed = Math.max(time - span.end - (state.overhead - span.overhead), 0);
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
  const waited = Math.max(overhead * 2 > gap ? gap - overhead : gap, 0);
  span.duration += waited;
  if (!span.openChildren) span.self += Math.max(Math.min(waited, time - span.idleSince), 0);
  span.end = time;
  span.overhead = state.overhead;
}

/** Counts a span whose times are final, and queues it for the timeline and the listeners. */
export function finish(span: Span): void {
  const { site } = span;
  state.openSpans--;
  span.value = undefined;
  if (span.self < 0) span.self = 0;
  if (!span.muted) {
    span.drawn = state.output !== 'none' && span.duration >= site.min && isSampled(site);
    countSpan(span);
  }
  if (span.drawn || (state.listeners.length && !span.muted)) state.queue.push(span);
  else span.parent = undefined;
  if (state.queue.length >= (state.current?.running ? MAX_QUEUED_SPANS : 1)) flush();
}

/** True for the first call, and each time that `count * sample` passes a whole number. */
function isSampled({ sample, stats }: Site): boolean {
  // The nudge makes 0.29 * 100 count as 29.
  return sample >= 1 || (stats.count * sample + 1e-9) % 1 < sample;
}

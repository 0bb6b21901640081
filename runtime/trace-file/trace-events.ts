// Each span is written twice, as the two viewers read different events: DevTools builds custom
// tracks from User Timing pairs alone, and Perfetto builds call stacks from complete events alone.
import type { Span } from '../core/model.js';
import { shownName } from '../core/shown-names.js';
import { devtoolsDetail } from '../core/timeline.js';
import { separateEdges } from './edges.js';
import { placeInLanes, type Interval } from './lanes.js';

/** Times are microseconds. */
export interface TraceEvent {
  name: string;
  cat: string;
  ph: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  id?: string;
  s?: string;
  args: Record<string, unknown>;
}

/** `start` and `end` are microseconds, whole ones or eighths, so that no rounding in a viewer breaks the nesting. */
export interface Recorded
  extends Interval, Pick<Span, 'site' | 'name' | 'props' | 'error' | 'busy'> {
  /** It was still open at `end`. */
  unfinished?: boolean;
}

export interface Thread {
  pid: number;
  process: string;
  /** Missing for a process's main thread. */
  name?: string;
  /** In the order in which they finished: of two equal ones, DevTools puts the later on top. */
  spans: Recorded[];
}

type Place = Pick<TraceEvent, 'pid' | 'tid'>;

export function toRecorded(span: Span): Recorded {
  const { id, parentId, site, name, props, error, busy } = span;
  const start = Math.max(Math.round(span.start * 1000), 0);
  const end = Math.max(Math.round(span.end * 1000), start);
  return { id, parentId, site, name, props, error, busy, start, end };
}

/** The spans' ids must be unique across the threads. */
export function toTraceEvents(threads: Thread[]): TraceEvent[] {
  const names: TraceEvent[] = [];
  const slices: TraceEvent[] = [];
  const pairs: TraceEvent[] = [];
  const named = new Set<number>();
  let tid = 1;
  for (const { pid, process: title, name, spans } of threads) {
    const placed = placeInLanes(spans);
    separateEdges(placed);
    placed.sort((a, b) => a.span.start - b.span.start);
    const lanes = new Set(placed.map(({ lane }) => lane));
    if (!named.has(pid)) names.push(nameEvent('process_name', { pid, tid }, title));
    named.add(pid);
    for (const lane of lanes) {
      const label = `${name ? `${name}, lane` : 'Lane'} ${lane + 1}`;
      names.push(nameEvent('thread_name', { pid, tid: tid + lane }, label));
    }
    for (const { span, lane } of placed) slices.push(completeEvent(span, { pid, tid: tid + lane }));
    for (const span of spans) pairs.push(...userTimingPair(span, { pid, tid }));
    tid += lanes.size;
  }
  const start = slices.reduce((first, { ts }) => Math.min(first, ts), slices[0]?.ts ?? 0);
  return names.concat(startEvent(start, threads[0]?.pid ?? 1), slices, pairs);
}

function nameEvent(kind: string, { pid, tid }: Place, name: string): TraceEvent {
  return { name: kind, cat: '__metadata', ph: 'M', pid, tid, ts: 0, args: { name } };
}

/** Without this event DevTools takes the file for a foreign trace, and shows no custom track. */
function startEvent(ts: number, pid: number): TraceEvent {
  return {
    name: 'TracingStartedInBrowser',
    cat: 'disabled-by-default-devtools.timeline',
    ph: 'I',
    s: 'p',
    pid,
    tid: 1,
    ts,
    args: { data: { frames: [] } },
  };
}

function labelOf({ name, unfinished }: Recorded): string {
  return unfinished ? `${name} (unfinished)` : shownName(name);
}

function completeEvent(span: Recorded, { pid, tid }: Place): TraceEvent {
  const { id, parentId, busy, error, site, unfinished } = span;
  const { file, line } = site.record;
  const props = span.props && Object.fromEntries(span.props);
  const name = labelOf(span);
  const args = { id, parentId, track: site.track, busy, error, file, line, props };
  return {
    name,
    cat: 'tracemark',
    ph: 'X',
    pid,
    tid,
    ts: span.start,
    dur: span.end - span.start,
    args: name === span.name ? args : { ...args, name: span.name, unfinished },
  };
}

function userTimingPair(span: Recorded, { pid, tid }: Place): TraceEvent[] {
  const { id, site, props, error, start, end } = span;
  const detail = devtoolsDetail('track-entry', site, error ? 'error' : site.color, props);
  const event = (ph: string, ts: number, args: TraceEvent['args']) => ({
    name: labelOf(span),
    cat: 'blink.user_timing',
    ph,
    id: `0x${id.toString(16)}`,
    pid,
    tid,
    ts,
    args,
  });
  return [event('b', start, { detail: JSON.stringify(detail) }), event('e', end, {})];
}

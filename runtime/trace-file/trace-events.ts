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
export type Recorded = Interval & Pick<Span, 'site' | 'name' | 'props' | 'error' | 'busy'>;

const PROCESS = 1;
const FIRST_THREAD = 1;

export function toRecorded(span: Span): Recorded {
  const { id, parentId, site, name, props, error, busy } = span;
  const start = Math.max(Math.round(span.start * 1000), 0);
  const end = Math.max(Math.round(span.end * 1000), start);
  return { id, parentId, site, name, props, error, busy, start, end };
}

/** Takes spans in the order in which they finished: of two equal ones, DevTools puts the later on top. */
export function toTraceEvents(spans: Recorded[]): TraceEvent[] {
  const placed = placeInLanes(spans);
  separateEdges(placed);
  placed.sort((a, b) => a.span.start - b.span.start);
  const lanes = [...new Set(placed.map(({ lane }) => lane))];
  return [
    nameEvent('process_name', 0, 'tracemark'),
    ...lanes.map((lane) => nameEvent('thread_name', lane, `Lane ${lane + 1}`)),
    startEvent(placed[0]?.span.start ?? 0),
    ...placed.map(({ span, lane }) => completeEvent(span, lane)),
    ...spans.flatMap(userTimingPair),
  ];
}

function nameEvent(kind: string, lane: number, name: string): TraceEvent {
  const tid = FIRST_THREAD + lane;
  return { name: kind, cat: '__metadata', ph: 'M', pid: PROCESS, tid, ts: 0, args: { name } };
}

/** Without this event DevTools takes the file for a foreign trace, and shows no custom track. */
function startEvent(ts: number): TraceEvent {
  return {
    name: 'TracingStartedInBrowser',
    cat: 'disabled-by-default-devtools.timeline',
    ph: 'I',
    s: 'p',
    pid: PROCESS,
    tid: FIRST_THREAD,
    ts,
    args: { data: { frames: [] } },
  };
}

function completeEvent(span: Recorded, lane: number): TraceEvent {
  const { id, parentId, busy, error, site } = span;
  const { file, line } = site.record;
  const props = span.props && Object.fromEntries(span.props);
  const name = shownName(span.name);
  const args = { id, parentId, track: site.track, busy, error, file, line, props };
  return {
    name,
    cat: 'tracemark',
    ph: 'X',
    pid: PROCESS,
    tid: FIRST_THREAD + lane,
    ts: span.start,
    dur: span.end - span.start,
    args: name === span.name ? args : { ...args, name: span.name },
  };
}

function userTimingPair({ id, name, site, props, error, start, end }: Recorded): TraceEvent[] {
  const detail = devtoolsDetail('track-entry', site, error ? 'error' : site.color, props);
  const event = (ph: string, ts: number, args: TraceEvent['args']) => ({
    name: shownName(name),
    cat: 'blink.user_timing',
    ph,
    id: `0x${id.toString(16)}`,
    pid: PROCESS,
    tid: FIRST_THREAD,
    ts,
    args,
  });
  return [event('b', start, { detail: JSON.stringify(detail) }), event('e', end, {})];
}

// A recording of the Performance panel holds only what was drawn: names, times and tracks.
import { shownName } from '../../runtime/core/shown-names.js';
import { fieldsOf, isAmount, type Fields } from './json.js';
import type { ReadSpan } from './summarise.js';

/** Our measures and time stamps, each under the one that encloses it in its thread. */
export function devtoolsSpans(events: unknown[]): ReadSpan[] {
  const threads = new Map<string, ReadSpan[]>();
  const add = ({ pid, tid }: Fields, span: ReadSpan | undefined) => {
    if (span) append(threads, `${Number(pid)} ${Number(tid)}`, span);
  };
  const edges: Fields[] = [];
  for (const event of events.map(fieldsOf)) {
    if (!isAmount(event.ts)) continue;
    if (event.name === 'TimeStamp' && event.cat !== 'blink.user_timing') {
      add(event, fromTimeStamp(event));
    } else if (event.cat === 'blink.user_timing') edges.push(event);
  }

  const begun = new Map<string, Fields[]>();
  // Chromium uses an id again, so an end belongs to the latest beginning.
  for (const edge of edges.sort((a, b) => Number(a.ts) - Number(b.ts))) {
    const key = JSON.stringify([edge.pid, edge.id2 ?? edge.id, edge.name]);
    if (edge.ph === 'b') append(begun, key, edge);
    const begin = edge.ph === 'e' ? begun.get(key)?.pop() : edge.ph === 'n' ? edge : undefined;
    if (begin) add(begin, fromMeasure(begin, edge.ts));
  }
  return [...threads.values()].flatMap(nestByTime);
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

function fromTimeStamp({ ts, args }: Fields): ReadSpan | undefined {
  const data = fieldsOf(fieldsOf(args).data);
  return toSpan(data.name ?? data.message, data.start, data.end ?? ts, data);
}

function fromMeasure({ name, ts, args }: Fields, end: unknown): ReadSpan | undefined {
  try {
    const detail: unknown = JSON.parse(String(fieldsOf(args).detail));
    const devtools = fieldsOf(fieldsOf(detail).devtools);
    return devtools.dataType === 'track-entry' ? toSpan(name, ts, end, devtools) : undefined;
  } catch {
    // Someone else's measure.
  }
}

/** Nothing marks an entry as ours, but ours always have all three, and React signs its tracks. */
function isOurs({ track, trackGroup, color }: Fields): boolean {
  return [track, trackGroup, color].every(
    (value) => typeof value === 'string' && value !== '' && !value.includes('⚛'),
  );
}

function toSpan(name: unknown, start: unknown, end: unknown, look: Fields): ReadSpan | undefined {
  if (typeof name !== 'string' || !isAmount(start) || !isAmount(end) || !isOurs(look)) return;
  const duration = Math.max(end - start, 0) / 1000;
  return {
    name: shownName(name.slice(0, -1)) === name ? name.slice(0, -1) : name,
    file: undefined,
    line: undefined,
    start: start / 1000,
    duration,
    busy: duration,
    error: look.color === 'error',
    parent: undefined,
  };
}

/** Sums of milliseconds are a little off, and a recording's times are whole microseconds. */
const ROUNDING = 0.0005;

function nestByTime(spans: ReadSpan[]): ReadSpan[] {
  const endOf = (span: ReadSpan) => span.start + span.duration;
  const around: ReadSpan[] = [];
  for (const span of spans.sort((a, b) => a.start - b.start || b.duration - a.duration)) {
    while (around.length && endOf(around.at(-1)!) + ROUNDING < endOf(span)) around.pop();
    span.parent = around.at(-1);
    around.push(span);
  }
  return spans;
}

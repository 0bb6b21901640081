import { addFigures, percentilesOf, toResults } from '../../runtime/trace-file/figures.js';
import { FORMAT_VERSION } from '../../runtime/trace-file/record.js';
import { toTraceEvents, type Recorded } from '../../runtime/trace-file/trace-events.js';
import { machineTime, REQUESTS_TRACK } from '../agent/protocol.js';
import type { RequestRow, RunFile, Unfinished } from '../results.js';
import type { SavedThread } from './threads.js';
import { mergeTimelines } from './timeline.js';

/** One trace file for all threads. Its time 0 is the start of the command. */
export function toRunFile(saved: SavedThread[]): RunFile {
  const threads = mergeTimelines(saved, machineTime() - performance.now());
  const spans = threads.flatMap((thread) => thread.spans);
  const open = spans.filter((span) => span.unfinished);
  const made = saved.reduce((sum, thread) => sum + thread.spans, 0);
  const figures = addFigures(saved.map((thread) => thread.figures));
  const metadata: RunFile['metadata'] = {
    source: 'tracemark',
    formatVersion: FORMAT_VERSION,
    timeOrigin: performance.timeOrigin,
    spans: spans.length,
    dropped: Math.max(made - (spans.length - open.length), 0),
    ...toResults(figures),
    requests: addRequests(saved.flatMap((thread) => thread.requests)),
    unfinished: addUnfinished([
      ...open.map(toUnfinished),
      ...saved.flatMap((thread) => thread.moreOpen),
    ]),
    incomplete: saved.filter((thread) => thread.isIncomplete).map((thread) => thread.label),
    quartiles: figures.sites.map((site) => ({
      name: site.name,
      file: site.file,
      line: site.line,
      time: percentilesOf(site)(0.25),
    })),
    holdUps: saved.some(({ holdUps }) => holdUps)
      ? saved.flatMap(({ holdUps = [] }) => holdUps)
      : undefined,
  };
  return { traceEvents: toTraceEvents(threads), metadata };
}

function addRequests(rows: RequestRow[]): RequestRow[] {
  const sums = new Map<string, RequestRow>();
  for (const { name, count, total, max } of rows) {
    const sum = sums.get(name) ?? { name, count: 0, total: 0, max: 0 };
    sum.count += count;
    sum.total += total;
    sum.max = Math.max(sum.max, max);
    sums.set(name, sum);
  }
  return [...sums.values()].sort((a, b) => b.total - a.total);
}

function toUnfinished(span: Recorded): Unfinished {
  const { file, line, track } = span.site.record;
  const { name } = track === REQUESTS_TRACK && !file ? span : span.site.record;
  return { name, file, line, count: 1, longest: (span.end - span.start) / 1000 };
}

function addUnfinished(rows: Unfinished[]): Unfinished[] {
  const sums = new Map<string, Unfinished>();
  for (const { name, file, line, count, longest } of rows) {
    const key = JSON.stringify([name, file, line]);
    const sum = sums.get(key) ?? { name, file, line, count: 0, longest: 0 };
    sum.count += count;
    sum.longest = Math.max(sum.longest, longest);
    sums.set(key, sum);
  }
  return [...sums.values()].sort((a, b) => b.longest - a.longest);
}

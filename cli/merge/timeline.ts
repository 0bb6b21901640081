// Puts the spans of all threads on one clock, under one series of ids.
import { createSite, emptyStats } from '../../runtime/core/sites.js';
import type { Recorded, Thread } from '../../runtime/trace-file/trace-events.js';
import { MAX_SPANS, type Batch } from '../agent/protocol.js';
import type { SavedThread } from './threads.js';

type Owned = [span: Recorded, thread: Thread];

/** Keeps the newest finished spans, as `record()` does, and all that are unfinished. */
export function mergeTimelines(saved: SavedThread[], origin: number): Thread[] {
  let newest: Owned[] = [];
  const unfinished: Owned[] = [];
  const threads = saved.map(({ pid, threadId, script, label, ...from }) => {
    const name = threadId ? `Worker ${threadId}` : undefined;
    const thread: Thread = { pid, process: script, name, spans: [] };
    // DevTools draws a track once for all processes, so each gets a group of its own.
    const suffix = saved.length > 1 ? `: ${label}` : '';
    const restore = (batch: Batch) => toSpans(batch, from.origin - origin, suffix);
    const finished = from.batches().flatMap(restore);
    newest = newest.concat(finished.map((span) => [span, thread]));
    if (newest.length > 2 * MAX_SPANS) newest = keepNewest(newest);
    const finishedIds = new Set(finished.map(({ id }) => id));
    for (const span of restore(from.open)) {
      if (finishedIds.has(span.id)) continue;
      unfinished.push([{ ...span, unfinished: true }, thread]);
    }
    return thread;
  });
  for (const [span, thread] of [...keepNewest(newest), ...unfinished]) thread.spans.push(span);
  renumber(threads);
  return threads;
}

function keepNewest(spans: Owned[]): Owned[] {
  return spans.sort(([a], [b]) => a.end - b.end).slice(-MAX_SPANS);
}

function toSpans(batch: Batch, offset: number, suffix: string): Recorded[] {
  const sites = batch.sites.map((record) => {
    const site = createSite(record, emptyStats(record));
    site.group += suffix;
    return site;
  });
  const shift = (time: number) => Math.max(time + Math.round(offset * 1000), 0);
  return batch.spans.map(([id, parentId, site, name, start, end, busy, error, props]) => ({
    id,
    parentId,
    site: sites[site]!,
    name,
    props: props ?? undefined,
    error,
    busy,
    start: shift(start),
    end: shift(end),
  }));
}

/** Keeps the order, by which spans that begin together are nested. */
function renumber(threads: Thread[]): void {
  let last = 0;
  for (const { spans } of threads) {
    const old = new Set(spans.flatMap(({ id, parentId }) => [id, parentId ?? id]));
    const ids = new Map([...old].sort((a, b) => a - b).map((id) => [id, ++last]));
    for (const span of spans) {
      span.id = ids.get(span.id)!;
      span.parentId = span.parentId === null ? null : ids.get(span.parentId)!;
    }
  }
}

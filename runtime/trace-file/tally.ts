// The figures of a stretch of time, as the difference of the runtime's own: counting spans would
// miss the calls of a throttled site.
import type { Span, Stats } from '../core/model.js';
import { state } from '../core/state.js';
import { callTree } from '../summary/tree.js';
import {
  addFigures,
  combineTrees,
  percentilesOf,
  SUMS,
  type Figures,
  type SiteFigures,
} from './figures.js';

export interface Tally {
  /** If there were calls before the start, it needs each span: a minimum has no difference. */
  note(span: Span): void;
  /** All calls since the start, also those that `reset()` has forgotten. */
  read(): Figures;
  stop(): void;
}

interface Timed {
  count: number;
  min: number;
  max: number;
}

export function startTally(): Tally {
  const before = new Map(calledSites().map(([key, stats]) => [stats, toFigures(key, stats)]));
  const timed = new Map<Stats, Timed>();
  let treesBefore = [callTree()];
  let forgotten: Figures[] = [];

  function read(): Figures {
    const sites = calledSites().flatMap(([key, stats]) => {
      const site = toFigures(key, stats);
      const earlier = before.get(stats);
      if (!earlier) return [site];
      return site.count > earlier.count ? [subtract(site, earlier, timed.get(stats))] : [];
    });
    const figures = { sites, tree: combineTrees([callTree()], treesBefore) };
    return forgotten.length ? addFigures([...forgotten, figures]) : figures;
  }

  function carryOver(): void {
    forgotten = [read()];
    treesBefore = [];
    before.clear();
    timed.clear();
  }
  const listeners = (state.beforeReset ??= new Set()).add(carryOver);
  const stop = () => void listeners.delete(carryOver);

  function note({ site: { stats }, duration }: Span): void {
    if (!before.has(stats)) return;
    const { count = 0, min = duration, max = duration } = timed.get(stats) ?? {};
    timed.set(stats, {
      count: count + 1,
      min: Math.min(min, duration),
      max: Math.max(max, duration),
    });
  }

  return { note, read, stop };
}

/** Since the last `reset()`, with or without a span. */
export function countCalls(): number {
  return calledSites().reduce((sum, [, stats]) => sum + stats.count, 0);
}

function calledSites(): [key: string, stats: Stats][] {
  state.throttle?.settle();
  const named = [...state.namedStats].map(([name, stats]): [string, Stats] => [`"${name}`, stats]);
  return [...state.stats, ...named].filter(([, stats]) => stats.count > 0);
}

function toFigures(key: string, stats: Stats): SiteFigures {
  const { name, file, line, count, errors, total, self, busy, max } = stats;
  const buckets: SiteFigures['buckets'] = {};
  stats.histogram?.forEach((calls, bucket) => calls && (buckets[bucket] = calls));
  const { estimated, returnsPromise } = stats;
  // JSON has no Infinity, which a site has while none of its calls was timed.
  const times = { total, self, busy, min: Math.min(stats.min, max), max };
  return { key, name, file, line, count, errors, ...times, estimated, returnsPromise, buckets };
}

function subtract(site: SiteFigures, earlier: SiteFigures, timed: Timed | undefined): SiteFigures {
  for (const field of SUMS) site[field] = Math.max(site[field] - earlier[field], 0);
  for (const [bucket, calls] of Object.entries(earlier.buckets)) site.buckets[+bucket]! -= calls;
  const { count = 0, min = Infinity, max = 0 } = timed ?? {};
  if (count >= site.count) return { ...site, min, max, estimated: false };
  // Calls that gave no span are known from the histogram alone.
  const at = percentilesOf(site);
  return { ...site, min: Math.min(min, at(Number.MIN_VALUE)), max: Math.max(max, at(1)) };
}

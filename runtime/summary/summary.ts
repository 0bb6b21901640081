import { flush, offTheClock } from '../core/delivery.js';
import { percentile, type Histogram } from '../core/histogram.js';
import type { Stats } from '../core/model.js';
import { emptyStats } from '../core/sites.js';
import { state } from '../core/state.js';
import { clearTimeline } from '../core/timeline.js';
import type { SummaryRow } from '../core/types.js';

/** A row for each site that has finished a call, the largest total first. */
export function summary(): SummaryRow[] {
  return allStats()
    .filter((stats) => stats.count > 0)
    .map((stats) => toRow(stats, stats.histogram!))
    .sort((a, b) => b.total - a.total);
}

/** Forgets the summary and clears tracemark's own timeline entries. */
export function reset(): void {
  flush();
  for (const listener of state.beforeReset ?? []) listener();
  // Compiled code holds on to its rows, so they are emptied in place.
  for (const stats of allStats()) Object.assign(stats, emptyStats(stats), { warned: stats.warned });
  state.throttle?.restart();
  state.namedStats = new Map();
  state.tree = undefined;
  state.treeSize = 0;
  offTheClock(clearTimeline);
  state.nameLimit = Infinity;
}

/** Every row, with every call so far. */
export function allStats(): Stats[] {
  state.throttle?.settle();
  return [...state.stats.values(), ...state.namedStats.values()];
}

type Sums = Omit<SummaryRow, 'mean' | 'p50' | 'p95' | 'p99'>;
type Percentiles = (share: number) => number;

/** The middle of a bucket may lie outside the times that were seen. */
export function percentilesIn(histogram: Histogram, { min, max }: Sums): Percentiles {
  return (share) => Math.min(Math.max(percentile(histogram, share), min), max);
}

export function toRow(sums: Sums, histogram: Histogram): SummaryRow {
  return completeRow(sums, percentilesIn(histogram, sums));
}

export function completeRow(sums: Sums, at: Percentiles): SummaryRow {
  const { name, count, errors, total, self, busy, min, max } = sums;
  const { estimated, returnsPromise, file, line } = sums;
  return {
    name,
    count,
    errors,
    total,
    self,
    busy,
    mean: total / count,
    min,
    max,
    p50: at(0.5),
    p95: at(0.95),
    p99: at(0.99),
    estimated,
    returnsPromise,
    file,
    line,
  };
}

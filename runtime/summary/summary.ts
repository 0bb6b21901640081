import { flush, offTheClock } from '../core/delivery.js';
import { percentile } from '../core/histogram.js';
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

export function toRow(
  stats: Omit<SummaryRow, 'mean' | 'p50' | 'p95' | 'p99'>,
  histogram: NonNullable<Stats['histogram']>,
): SummaryRow {
  const { name, count, errors, total, self, busy, min, max } = stats;
  const { estimated, returnsPromise, file, line } = stats;
  const at = (share: number) => Math.min(Math.max(percentile(histogram, share), min), max);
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

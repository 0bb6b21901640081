import type { Span, Stats } from '../core/model.js';
import { isSampled } from '../core/spans.js';

/**
 * Applies `min` and `sample` for one export. `span.drawn` will not do: it is false for every span
 * under `output: "none"`, the usual setting where spans are exported.
 */
export function createThinner(): (span: Span) => boolean {
  const counts = new WeakMap<Stats, number>();
  return ({ site: { record, stats }, duration }) => {
    const { min = 0, sample = 1 } = record;
    if (sample >= 1) return duration >= min;
    const count = counts.get(stats) ?? 0;
    counts.set(stats, count + 1);
    return duration >= min && isSampled(sample, count);
  };
}

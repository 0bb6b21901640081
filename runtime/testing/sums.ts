import { addToHistogram, createHistogram, type Histogram } from '../core/histogram.js';
import type { Span } from '../core/model.js';
import type { SiteFigures } from '../trace-file/figures.js';
import type { Place } from './budget/model.js';

/** A histogram takes kilobytes, so all sums share one, and bring their times to it in batches. */
const BATCH = 512;
let scratch: Histogram | undefined;

/** The figures of some calls of one site. */
export class Sums {
  private readonly figures: SiteFigures;
  private durations: number[] = [];

  constructor(key: string, { name, file, line }: Place) {
    const zeros = { count: 0, errors: 0, total: 0, self: 0, busy: 0, min: Infinity, max: 0 };
    const marks = { estimated: false, returnsPromise: false };
    this.figures = { key, name, file, line, ...zeros, ...marks, buckets: {} };
  }

  add({ site, duration, self, busy, error }: Span): void {
    const { figures } = this;
    figures.count++;
    if (error) figures.errors++;
    figures.total += duration;
    figures.self += self;
    figures.busy += busy;
    figures.min = Math.min(figures.min, duration);
    figures.max = Math.max(figures.max, duration);
    figures.returnsPromise ||= site.stats.returnsPromise;
    if (this.durations.push(duration) === BATCH) this.fillBuckets();
  }

  /** Nothing until a call has ended. */
  read(): SiteFigures[] {
    if (this.durations.length) this.fillBuckets();
    return this.figures.count ? [{ ...this.figures, buckets: { ...this.figures.buckets } }] : [];
  }

  private fillBuckets(): void {
    const { buckets } = this.figures;
    const histogram = (scratch ??= createHistogram()).fill(0);
    for (const duration of this.durations) addToHistogram(histogram, duration, 1);
    histogram.forEach((calls, at) => calls && (buckets[at] = (buckets[at] ?? 0) + calls));
    this.durations = [];
  }
}

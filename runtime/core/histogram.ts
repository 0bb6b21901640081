// 32 buckets to each doubling, so a bucket's middle is within 1.6% of all its values. The first
// begins at 2^-17 ms, under 8 ns, and the last ends at 2^27 ms, over 37 hours. Trace files hold
// their numbers.
export type Histogram = Uint32Array;

export function createHistogram(): Histogram {
  return new Uint32Array(44 * 32);
}

/** A bucket is named by the place of the time's highest bit, and the five bits after it. */
export function addToHistogram(histogram: Histogram, milliseconds: number, calls: number): void {
  let ticks = milliseconds * 2 ** 22;
  let doublings = 0;
  if (ticks >= 2 ** 30) {
    ticks = Math.min(ticks / 2 ** 19, 2 ** 30 - 1);
    doublings = 19;
  }
  const shift = 26 - Math.clz32(ticks);
  histogram[shift < 0 ? 0 : (doublings + shift - 1) * 32 + (ticks >> shift)]! += calls;
}

/** The nearest-rank percentile, for `share` between 0 and 1. */
export function percentile(histogram: Histogram, share: number): number {
  let remaining = Math.ceil(share * histogram.reduce((sum, count) => sum + count, 0));
  const bucket = histogram.findIndex((count) => (remaining -= count) <= 0);
  return bucket && (32.5 + (bucket % 32)) * 2 ** ((bucket >> 5) - 22);
}

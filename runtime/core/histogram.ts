// A float's exponent and top five mantissa bits name a bucket: 32 to each doubling, so a bucket's
// middle is within 1.6% of all its values, and no logarithm is taken on the hot path.
const MANTISSA_BITS_DROPPED = 18;
const FIRST_BUCKET = (127 - 17) * 32; // 2^-17 ms, under 8 ns
const BUCKET_COUNT = 44 * 32; // up to 2^27 ms, over 37 hours

export type Histogram = Uint32Array;

let float: Float32Array | undefined;
let bits: Int32Array;

export function createHistogram(): Histogram {
  return new Uint32Array(BUCKET_COUNT);
}

export function addToHistogram(histogram: Histogram, milliseconds: number, calls: number): void {
  if (!float) bits = new Int32Array((float = new Float32Array(1)).buffer);
  float[0] = milliseconds;
  const bucket = (bits[0]! >> MANTISSA_BITS_DROPPED) - FIRST_BUCKET;
  histogram[bucket < 0 ? 0 : bucket < BUCKET_COUNT ? bucket : BUCKET_COUNT - 1]! += calls;
}

/** The nearest-rank percentile, for `share` between 0 and 1. */
export function percentile(histogram: Histogram, share: number): number {
  let remaining = Math.ceil(share * histogram.reduce((sum, count) => sum + count, 0));
  const bucket = histogram.findIndex((count) => (remaining -= count) <= 0);
  if (bucket === 0) return 0;
  const middle = (bucket + FIRST_BUCKET + 0.5) * 2 ** MANTISSA_BITS_DROPPED;
  return new Float32Array(Int32Array.of(middle).buffer)[0]!;
}

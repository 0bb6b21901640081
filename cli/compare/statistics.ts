// Yuen's test, which is Welch's t-test on trimmed means, and Holm's correction.
import { createRequire } from 'node:module';

interface JStat {
  /** The regularised incomplete beta function. */
  ibeta(x: number, a: number, b: number): number;
}

/** Loaded at first use, as only `compare` needs it. */
let jStat: JStat | undefined;

export interface Sample {
  size: number;
  /** How many values the trimming left. */
  kept: number;
  mean: number;
  /** The square of the mean's standard error. */
  variance: number;
}

export interface Difference {
  /** The second mean less the first. */
  value: number;
  /** Its standard error. */
  error: number;
  freedom: number;
}

export interface Trimming {
  /** The shares of the values to cut, from the low end and from the high. */
  low: number;
  high: number;
  /** The least standard deviation to assume: rounded values may be equal by chance. */
  grain: number;
}

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

export function median(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export function describe(values: number[], { low, high, grain }: Trimming): Sample {
  const size = values.length;
  const sorted = [...values].sort((a, b) => a - b);
  const middle = sorted.slice(Math.floor(low * size), size - Math.floor(high * size));
  const kept = middle.length;
  const winsorised = sorted.map((value) => Math.min(Math.max(value, middle[0]!), middle.at(-1)!));
  const centre = sum(winsorised) / size;
  const squares = sum(winsorised.map((value) => (value - centre) ** 2));
  const variance = Math.max(squares / (kept - 1), grain ** 2) / kept;
  return { size, kept, mean: sum(middle) / kept, variance };
}

export function subtract(first: Sample, second: Sample): Difference {
  const variance = first.variance + second.variance;
  const parts = sum([first, second].map((sample) => sample.variance ** 2 / (sample.kept - 1)));
  return {
    value: second.mean - first.mean,
    error: Math.sqrt(variance),
    freedom: variance ** 2 / parts,
  };
}

/** Two-sided. It is 1 where a sample is too small to have a spread. */
export function pValue({ value, error, freedom }: Difference): number {
  if (!value || !(freedom > 0)) return 1;
  jStat ??= createRequire(import.meta.url)('jstat') as JStat;
  return jStat.ibeta(freedom / (freedom + (value / error) ** 2), freedom / 2, 0.5);
}

/** The p-values such that the chance of any false alarm among them all is what each says. */
export function holm(pValues: number[]): number[] {
  const order = pValues.map((p, index) => ({ p, index })).sort((a, b) => a.p - b.p);
  const adjusted = [...pValues];
  let least = 0;
  order.forEach(({ p, index }, rank) => {
    adjusted[index] = least = Math.min(Math.max(least, p * (order.length - rank)), 1);
  });
  return adjusted;
}

/** The normal quantile for a power of 80%. */
const POWER = 0.8416;

/**
 * The size of each sample at which a true difference of `effect` would reach `level` four times in
 * five, if the spread stays. Infinity past `most`.
 */
export function sizeNeeded(
  samples: [Sample, Sample],
  effect: number,
  level: number,
  most: number,
): number {
  const isEnough = (size: number) => {
    const [first, second] = samples.map((sample) => ({
      ...sample,
      kept: (sample.kept * size) / sample.size,
      variance: (sample.variance * sample.size) / size,
    }));
    const { error, freedom } = subtract(first!, second!);
    return pValue({ value: Math.max(effect - POWER * error, 0), error, freedom }) <= level;
  };
  if (!isEnough(most)) return Infinity;
  let [tooFew, enough] = [2, most];
  while (enough - tooFew > 1) {
    const size = (tooFew + enough) >> 1;
    if (isEnough(size)) enough = size;
    else tooFew = size;
  }
  return enough;
}

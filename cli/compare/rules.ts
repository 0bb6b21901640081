// What it takes to call a figure changed. docs/compare.md gives the reasons.
// Times are compared as logarithms, so a difference is a ratio.
import type { Trimming } from './statistics.js';

/** With fewer runs on a side, no time is judged. */
export const LEAST_RUNS = 5;
export const ADVISED_RUNS = 10;

/** The chance of any false alarm in one comparison, if runs were independent. */
export const LEVEL = 0.05;

export const LEAST_CHANGE = Math.log(1.1);
/** Of all traced time. */
export const LEAST_SHARE = 0.005;
export const LEAST_MILLISECONDS = 0.1;

/** A time is called the same only if a change of this size would have shown. */
export const PLAIN_CHANGE = Math.log(1.25);

/** A shift of all sites is the code's if it is this far beyond the yardstick's, or with none, this large. */
export const BEYOND_YARDSTICK = Math.log(1.15);
export const BEYOND_DRIFT = Math.log(1.5);

/** A busy machine slows unlike work unequally: by this part of the shared shift, either way. */
export const UNEVENNESS = 1 / 3;

/** Runs in a row share the machine's spell, so sums and long calls differ by more than their spread says. */
export const SPELL = Math.log(1.05);

/** The grain is half a bucket of the runtime's histogram. */
export const TIMES: Trimming = { low: 0.2, high: 0.2, grain: 0.016 };
/** The median of many short calls is seldom far off, so fewer runs need to go. */
export const SHORT_CALLS: Trimming = { ...TIMES, low: 0.1, high: 0.1 };
export const COUNTS: Trimming = { low: 0, high: 0, grain: 0 };

// One test of one figure. None is decided until all are known, as their number sets the bar.
import type { Pair, Unsure } from './model.js';
import { LEAST_RUNS, LEVEL } from './rules.js';
import { holm, pValue, sizeNeeded, type Difference, type Sample } from './statistics.js';

/** As many as `run --runs` makes. */
const MOST_RUNS = 1000;

export interface Trial {
  samples: Pair<Sample>;
  difference: Difference;
}

export interface Finding extends Unsure {
  isSignificant: boolean;
}

export interface Findings {
  of(trial: Trial): Finding;
  /** On each side, to show a true difference of this size. */
  runsToShow(trial: Trial, effect: number): number | undefined;
}

export function decide(trials: Trial[]): Findings {
  const valid = trials.filter(({ samples }) => samples.every(({ size }) => size >= LEAST_RUNS));
  const adjusted = holm(valid.map(({ difference }) => pValue(difference)));
  const pValues = new Map(valid.map((trial, index) => [trial, adjusted[index]!]));
  return {
    of(trial) {
      const p = pValues.get(trial);
      return { p, isSignificant: p !== undefined && p <= LEVEL };
    },
    runsToShow({ samples }, effect) {
      const had = Math.min(samples[0].size, samples[1].size);
      if (had < 2) return LEAST_RUNS;
      const needed = sizeNeeded(samples, effect, LEVEL / trials.length, MOST_RUNS);
      // A spread from few runs is rough, so the answer is too.
      const rounded = Math.ceil(Math.max(needed, had + 1) / 5) * 5;
      return rounded <= MOST_RUNS ? rounded : undefined;
    },
  };
}

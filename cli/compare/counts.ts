// A count that is the same in each run of a side needs no statistics. One that varies is tested.
import { both, type CountChange, type CountRange, type Pair } from './model.js';
import { COUNTS, LEAST_CHANGE } from './rules.js';
import type { Site } from './sites.js';
import { describe, median, subtract } from './statistics.js';
import type { Findings, Trial } from './trial.js';

export interface CountCase {
  site: Site;
  figure: CountChange['figure'];
  ranges: Pair<CountRange>;
  /** Only for a count that varies. */
  trial: Trial | undefined;
}

/** Those that are not the same in every run. */
export function countCases(site: Site): CountCase[] {
  return (['count', 'errors'] as const).flatMap((figure) => {
    const counts = both(site.readings, (side) => side.map((reading) => reading[figure]));
    if (new Set(counts.flat()).size === 1) return [];
    const ranges = both(counts, (side) => ({
      median: median(side),
      min: Math.min(...side),
      max: Math.max(...side),
    }));
    const samples = both(counts, (side) => describe(side, COUNTS));
    const varies = ranges.some(({ min, max }) => min < max);
    return {
      site,
      figure,
      ranges,
      trial: varies ? { samples, difference: subtract(...samples) } : undefined,
    };
  });
}

export function isLargeEnough({ trial }: CountCase): boolean {
  return (
    !trial || Math.abs(Math.log(trial.samples[1].mean / trial.samples[0].mean)) >= LEAST_CHANGE
  );
}

/** `isPartial`: whether each side has lost calls, which may be all that makes it the lower. */
export function judgeCount(
  { site, figure, ranges: [before, after], trial }: CountCase,
  findings: Findings,
  isPartial: Pair<boolean>,
): CountChange {
  const rise = trial ? trial.difference.value : after.median - before.median;
  const { p, isSignificant } = trial ? findings.of(trial) : { p: undefined, isSignificant: true };
  const isSure = isSignificant && !isPartial[rise > 0 ? 0 : 1];
  return {
    ...site.place,
    figure,
    before,
    after,
    noisy: !!trial,
    verdict: !isSure ? 'unsure' : rise > 0 ? 'more' : 'fewer',
    p,
    runsNeeded: trial && !isSignificant ? findings.runsToShow(trial, Math.abs(rise)) : undefined,
  };
}

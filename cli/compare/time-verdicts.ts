// From a site's tests to one word on its time.
import type { Pair, Time, TimeChange } from './model.js';
import { LEAST_CHANGE, LEVEL, PLAIN_CHANGE } from './rules.js';
import type { Reading, Site } from './sites.js';
import { pValue } from './statistics.js';
import type { Setting, TimeTrial } from './time-trials.js';
import type { Findings } from './trial.js';

export function judgeTime(
  site: Site,
  trials: TimeTrial[],
  findings: Findings,
  { floor, machine }: Setting,
): { row: TimeChange; cost: number } {
  const conclude = (trial: TimeTrial, verdict: TimeChange['verdict'], runsNeeded?: number) => {
    const { figure, lessHoldUps = false, times, change, cost } = trial;
    const [before, after] = site.readings.map((side, at) => toTime(times[at]!, side)) as Pair<Time>;
    const { p } = findings.of(trial);
    return {
      row: {
        ...site.place,
        figure,
        lessHoldUps,
        before,
        after,
        change: Math.expm1(change),
        verdict,
        p,
        runsNeeded,
      },
      cost,
    };
  };
  const large = trials.filter(
    ({ change, cost, isBorneOut }) =>
      Math.abs(change) >= LEAST_CHANGE && Math.abs(cost) >= floor && isBorneOut,
  );
  const sure = large.filter((trial) => findings.of(trial).isSignificant);
  // `self` points at the code to blame. But where the two disagree, the whole call is what counts.
  const changed =
    sure.find(
      ({ figure }) => figure === 'self' && sure.every(({ change }) => change * sure[0]!.change > 0),
    ) ?? sure.at(-1);
  if (changed) return conclude(changed, changed.change > 0 ? 'slower' : 'faster');

  const steadiest = trials.reduce((best, trial) =>
    trial.difference.error < best.difference.error ? trial : best,
  );
  const suspect = large.find(({ difference }) => pValue(difference) <= LEVEL);
  if (suspect)
    return conclude(
      suspect,
      'unsure',
      findings.runsToShow(suspect, Math.abs(suspect.difference.value)),
    );
  const margin = Math.max(PLAIN_CHANGE - Math.abs(steadiest.change), 0);
  const isTested = findings.of(steadiest).p !== undefined;
  const isNegligible = !large.includes(steadiest) && Math.abs(steadiest.change) >= LEAST_CHANGE;
  if (!isTested || (!isNegligible && pValue({ ...steadiest.difference, value: margin }) > LEVEL)) {
    return conclude(
      steadiest,
      'unsure',
      findings.runsToShow(
        steadiest,
        Math.max(PLAIN_CHANGE, Math.abs(steadiest.change)) - steadiest.slack,
      ),
    );
  }
  const hasMoved = Math.abs(Math.log(steadiest.times[1] / steadiest.times[0])) >= LEAST_CHANGE;
  return conclude(steadiest, hasMoved && machine.shift?.cause === 'unknown' ? 'shared' : 'same');
}

export function toTime(value: number, readings: Reading[]): Time {
  return {
    value,
    estimated: readings.some(({ estimated }) => estimated),
    returnsPromise: readings.some(({ returnsPromise }) => returnsPromise),
  };
}

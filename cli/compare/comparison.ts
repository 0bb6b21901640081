import type { Run, Side } from '../read/folder.js';
import { countCases, isLargeEnough, judgeCount } from './counts.js';
import { studyMachine } from './machine.js';
import {
  both,
  isOfOneCall,
  type Comparison,
  type CountChange,
  type LoneSite,
  type Pair,
  type SideFacts,
} from './model.js';
import { LEAST_MILLISECONDS, LEAST_RUNS, LEAST_SHARE } from './rules.js';
import { matchSites, NO_CALLS, type Reading, type Site } from './sites.js';
import { median, sum } from './statistics.js';
import { timeTrials } from './time-trials.js';
import { judgeTime, toTime } from './time-verdicts.js';
import { decide } from './trial.js';

export function compareSides(sides: Pair<Side>): Comparison {
  const runs = both(sides, (side) => side.runs);
  const { sites, moved } = matchSites(runs);
  const isOn = (side: 0 | 1) => (site: Site) => site.readings[side].some(({ count }) => count);
  const matched = sites.filter(isOn(0)).filter(isOn(1));
  const whole = wholeOf(runs);
  const setting = {
    machine: studyMachine(runs, matched),
    floor: Math.max(
      LEAST_SHARE * Math.min(...whole.readings[0].map(({ self, heldUp }) => self - heldUp)),
      LEAST_MILLISECONDS,
    ),
    hasLoneSites: matched.length < sites.length,
  };

  const allCounts = matched.flatMap(countCases);
  const counts = allCounts.filter(isLargeEnough);
  const recounted = new Set(
    counts.filter(({ figure }) => figure === 'count').map(({ site }) => site),
  );
  const timed = [...matched, ...(sites.length > 1 ? [whole] : [])]
    .map((site) => ({ site, trials: timeTrials(site, !recounted.has(site), setting) }))
    .filter(({ trials }) => trials.length);
  const findings = decide([
    ...allCounts.flatMap(({ trial }) => trial ?? []),
    ...timed.flatMap(({ trials }) => trials),
  ]);

  const [before, after] = both(sides, factsOf);
  const isPartial = both([before, after], ({ partial }) => partial > 0);
  return {
    before,
    after,
    inTurns: setting.machine.inTurns,
    matched: matched.length,
    counts: counts.map((count) => judgeCount(count, findings, isPartial)).sort(byImportance),
    added: loneSites(
      sites.filter((site) => !isOn(0)(site)),
      1,
    ),
    removed: loneSites(
      sites.filter((site) => !isOn(1)(site)),
      0,
    ),
    moved: [...moved].map(([from, to]) => ({ before: from, after: to })),
    times: timed
      .map(({ site, trials }) => judgeTime(site, trials, findings, setting))
      .sort((a, b) => Math.abs(b.cost) - Math.abs(a.cost))
      .map(({ row }) => {
        // Lost calls may be all that makes a side the faster.
        const isDoubtful =
          !isOfOneCall(row.figure) &&
          ((row.verdict === 'slower' && isPartial[0]) ||
            (row.verdict === 'faster' && isPartial[1]));
        return isDoubtful ? { ...row, verdict: 'unsure' } : row;
      }),
    shift: setting.machine.shift,
    runsNeeded: Math.min(before.runs, after.runs) < LEAST_RUNS ? LEAST_RUNS : undefined,
  };
}

/** It shows many small changes, and the time of new sites that no traced function calls. */
function wholeOf(runs: Pair<Run[]>): Site {
  const toReading = ({ rows, holdUps = [] }: Run): Reading => {
    const self = sum(rows.map((row) => row.self));
    const estimated = rows.some((row) => row.estimated);
    const heldUp = Math.min(sum(holdUps.map(({ time }) => time)), self);
    return { ...NO_CALLS, count: 1, finished: 1, self, heldUp, total: self, p50: self, estimated };
  };
  return {
    place: { name: '(all traced time)', file: undefined, line: undefined, sites: 0 },
    readings: both(runs, (side) => side.map(toReading)),
  };
}

function factsOf({ path, runs, skipped }: Side): SideFacts {
  const basis = (['devtools', 'spans'] as const).find((kind) =>
    runs.some((run) => run.basis === kind),
  );
  const partial = runs.filter(
    (run) => run.incomplete.length || (run.basis !== 'calls' && run.dropped),
  );
  return { path, runs: runs.length, basis: basis ?? 'calls', partial: partial.length, skipped };
}

function byImportance(a: CountChange, b: CountChange): number {
  const rank = ({ verdict }: CountChange) => ['more', 'fewer', 'unsure'].indexOf(verdict);
  const size = ({ before, after }: CountChange) => Math.abs(after.median - before.median);
  return rank(a) - rank(b) || size(b) - size(a);
}

function loneSites(sites: Site[], side: 0 | 1): LoneSite[] {
  return sites
    .map(({ place, readings }) => {
      const seen = readings[side].filter(({ count }) => count);
      const total = toTime(median(seen.map((reading) => reading.total)), seen);
      return { ...place, count: median(seen.map(({ count }) => count)), total };
    })
    .sort((a, b) => b.total.value - a.total.value);
}

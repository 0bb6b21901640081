// How fast the machine was in each run, and whether a shift that all sites share is its doing.
import type { Run } from '../read/folder.js';
import { both, type Pair, type Shift } from './model.js';
import { BEYOND_DRIFT, BEYOND_YARDSTICK, LEAST_CHANGE, LEAST_RUNS, LEVEL, TIMES } from './rules.js';
import { NO_CALLS, type Reading, type Site } from './sites.js';
import { describe, median, pValue, subtract, sum, type Difference } from './statistics.js';

/** For each run, the logarithm of a time over its usual value. */
export type Pace = Pair<number[]>;

/** The machine's speed changes within a run too, which moves a mean and a median differently. */
type Kind = 'p25' | 'p50' | 'mean';

export interface Machine {
  shift: Shift | undefined;
  inTurns: boolean;
  /** The yardstick has moved as the sites have, so their shift is surely no change of the code. */
  isVouchedFor: boolean;
  /** The pace to hold a site against. */
  paceFor(site: Site, kind: Kind): Pace;
  /** How much more the other sites were held up on the later side, as the logarithm of a ratio. */
  holdUpsBeside(site: Site): number;
}

/** Among this many, one site that has changed cannot move the median. */
const ENOUGH_WITNESSES = 5;

/** Milliseconds. */
const LONG_CALL = 1;

export function differenceOf(values: Pair<number[]>): Difference {
  return subtract(...both(values, (side) => describe(side, TIMES)));
}

export function studyMachine(runs: Pair<Run[]>, sites: Site[]): Machine {
  const witnesses = new Map(sites.filter(isWitness).map((site) => [site, pacesOf(site)]));
  const yardstick = runs.flat().every(({ series }) => series?.yardstick)
    ? toPace(both(runs, (side) => side.map(({ series }) => series!.yardstick)))
    : undefined;
  const inTurns = wereInTurns(runs);
  const steady = both(runs, (side) => side.map(() => 0));
  const middleOf = (paces: Pace[]) =>
    paces.length
      ? (steady.map((side, at) =>
          side.map((_, run) => median(paces.map((pace) => pace[at]![run]!))),
        ) as Pace)
      : steady;

  const sharedBy = (kind: Kind) => middleOf([...witnesses.values()].map((paces) => paces[kind]));
  const all = { p25: sharedBy('p25'), p50: sharedBy('p50'), mean: sharedBy('mean') };
  const shared = all.p50;
  const hasEnoughRuns = runs.every((side) => side.length >= LEAST_RUNS);
  const load = changeOfLoad(runs);
  const exposure = [...witnesses.keys()].filter(hasExposedCalls).length / witnesses.size || 0;
  const inferHoldUps = measureHoldUps([...witnesses.keys()], steady);
  // The median of two or four lies halfway between those that moved and those that did not.
  const moves = [...witnesses.values()].map(
    ({ p50 }) => differenceOf(p50).value / differenceOf(shared).value,
  );
  const isShared =
    witnesses.size >= ENOUGH_WITNESSES ||
    moves.filter((part) => part >= 0.5).length > moves.length / 2;
  const shift =
    hasEnoughRuns && isShared
      ? judgeShift(shared, { yardstick, inTurns, load: load * exposure })
      : undefined;
  const hasMany = witnesses.size >= ENOUGH_WITNESSES;
  return {
    shift,
    inTurns,
    isVouchedFor: hasMany && !!yardstick && movedAlike(shared, yardstick),
    holdUpsBeside(site) {
      const inferred = inferHoldUps(site);
      return Math.abs(load) > Math.abs(inferred) ? load : inferred;
    },
    paceFor(site, kind) {
      if (!hasEnoughRuns) return steady;
      if (shift?.cause === 'code') return inTurns ? steady : (yardstick ?? steady);
      if (hasMany) return all[kind];
      const others = [...witnesses].flatMap(([other, paces]) =>
        other.place === site.place ? [] : [paces[kind]],
      );
      if (yardstick) others.push(yardstick);
      return others.length ? middleOf(others) : shift ? shared : steady;
    },
  };
}

/** Time without the CPU falls on a few calls, so it shows as a mean that is above the median. */
function measureHoldUps(witnesses: Site[], zeros: Pace): Machine['holdUpsBeside'] {
  const repeated = new Set(
    witnesses.filter(({ readings }) => readings.flat().every(({ finished }) => finished > 2)),
  );
  const sums = zeros.map((side, at) =>
    side.map((_, run) => {
      const readings = [...repeated].map((site) => site.readings[at]![run]!);
      return {
        actual: sum(readings.map(({ total }) => total)),
        undisturbed: sum(readings.map(undisturbed)),
      };
    }),
  );
  return (site) => {
    if (repeated.size < ENOUGH_WITNESSES) return 0;
    const ratios = sums.map((side, at) =>
      side.map((all, run) => {
        const own = repeated.has(site) ? site.readings[at]![run]! : NO_CALLS;
        return Math.log((all.actual - own.total) / (all.undisturbed - undisturbed(own)));
      }),
    );
    return differenceOf(ratios as Pace).value || 0;
  };
}

const undisturbed = ({ p50, finished }: Reading) => p50 * finished;

/** Its time is that of its own work: a wait does not follow the machine, and a caller repeats its callees. */
function isWitness({ readings }: Site): boolean {
  const share = (figure: (reading: Reading) => number) =>
    Math.min(
      ...both(readings, (side) => median(side.map((reading) => figure(reading) / reading.total))),
    );
  const [before, after] = both(readings, (side) => median(side.map(({ count }) => count)));
  return (
    readings.flat().every(({ p50, total }) => p50 > 0 && total > 0) &&
    Math.abs(Math.log(after / before)) < LEAST_CHANGE &&
    share(({ self }) => self) >= 0.5 &&
    share(({ busy }) => busy) >= 0.9
  );
}

function pacesOf(site: Site): Record<Kind, Pace> {
  const of = (figure: (reading: Reading) => number) =>
    toPace(both(site.readings, (side) => side.map(figure)));
  const mean = of(({ total, heldUp, finished }) => (total - heldUp) / finished);
  if (hasExposedCalls(site)) return { p25: mean, p50: mean, mean };
  return { p25: of(({ p25, p50 }) => p25 || p50), p50: of(({ p50 }) => p50), mean };
}

/** Its calls are so few or so long that on a busy machine even a typical one is held up. */
export function hasExposedCalls({ readings }: Site): boolean {
  const all = readings.flat();
  return (
    median(all.map(({ finished }) => finished)) < 3 || median(all.map(({ p50 }) => p50)) > LONG_CALL
  );
}

/** How much more of the later side's time is known to be hold-ups, as the logarithm of a ratio. */
function changeOfLoad(runs: Pair<Run[]>): number {
  const loadOf = ({ rows, holdUps = [] }: Run) =>
    -Math.log1p(
      -Math.min(sum(holdUps.map(({ time }) => time)) / sum(rows.map(({ self }) => self)), 0.99),
    );
  return differenceOf(both(runs, (side) => side.map(loadOf))).value || 0;
}

function toPace(times: Pair<number[]>): Pace {
  // Of the two sides' medians, as that of all runs would jump between them.
  const [before, after] = both(times, (side) => Math.log(median(side)));
  return both(times, (side) => side.map((time) => Math.log(time) - (before + after) / 2));
}

interface Circumstances {
  yardstick: Pace | undefined;
  inTurns: boolean;
  /** The part of a shift that other work may explain: it also delays the compiler's threads. */
  load: number;
}

function judgeShift(shared: Pace, { yardstick, inTurns, load }: Circumstances): Shift | undefined {
  const difference = differenceOf(shared);
  const { value } = difference;
  const isSignificant = pValue(difference) <= LEVEL;
  // A large one is told even if it may be chance, as it is taken out of every row.
  if (Math.abs(value) < (isSignificant ? LEAST_CHANGE : BEYOND_YARDSTICK)) return undefined;
  const ofMachine = yardstick && differenceOf(yardstick);
  const shift = (cause: Shift['cause']): Shift => ({
    change: Math.expm1(value),
    yardstick: ofMachine && Math.expm1(ofMachine.value),
    cause,
  });
  // A stricter level, as this test comes on top of the sites' own.
  const isSure = (tested: Difference) => isSignificant && pValue(tested) <= LEVEL / 5;
  if (inTurns) return shift(isSure(difference) ? 'code' : 'unknown');
  if (!ofMachine)
    return shift(Math.abs(value) >= BEYOND_DRIFT && isSure(difference) ? 'code' : 'unknown');

  const beyond = {
    ...ofMachine,
    value: value - ofMachine.value - (load * value > 0 ? load : 0),
    error: Math.hypot(difference.error, ofMachine.error),
  };
  const excess = Math.sign(value) * beyond.value;
  if (Math.min(excess, Math.abs(value)) >= BEYOND_YARDSTICK && isSure(beyond)) return shift('code');
  return shift(excess < LEAST_CHANGE && movedAlike(shared, yardstick) ? 'machine' : 'unknown');
}

function movedAlike(shared: Pace, yardstick: Pace): boolean {
  return differenceOf(yardstick).value / differenceOf(shared).value >= 0.5;
}

/** In the order of time, the side changes after at least every other run. */
function wereInTurns(runs: Pair<Run[]>): boolean {
  const all = runs.flatMap((ofSide, side) =>
    ofSide.map(({ series }) => ({ side, began: series?.began ?? NaN })),
  );
  if (all.some(({ began }) => Number.isNaN(began))) return false;
  all.sort((a, b) => a.began - b.began);
  const turns = all.filter(({ side }, at) => at && side !== all[at - 1]!.side).length;
  return turns >= Math.max(all.length / 2, LEAST_RUNS);
}

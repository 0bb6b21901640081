// A site is tested twice. Its `self` holds every call, and so every moment at which the machine
// took the CPU away. Its typical call is deaf to those, and also to a change in a few of its calls.
import { differenceOf, hasExposedCalls, type Machine } from './machine.js';
import { both, isOfOneCall, type Pair, type TimeChange } from './model.js';
import { LEAST_CHANGE, LEVEL, SHORT_CALLS, SPELL, TIMES, UNEVENNESS } from './rules.js';
import type { Site } from './sites.js';
import { describe, median, pValue, subtract } from './statistics.js';
import type { Trial } from './trial.js';

/** Milliseconds. A coarse clock gives 0, which has no logarithm. */
const LEAST_TIME = 1e-6;

/** Each test raises the bar for all, so a site must be this many times the least change that matters. */
const LEAST_FLOORS = 2;

export interface Setting {
  machine: Machine;
  /** The milliseconds a run by which a change begins to matter. */
  floor: number;
  /** Sites have come or gone, so time may only have moved between a caller's `self` and them. */
  hasLoneSites: boolean;
}

export interface TimeTrial extends Trial {
  figure: TimeChange['figure'];
  lessHoldUps?: boolean;
  /** As measured. */
  times: Pair<number>;
  /** The logarithm of the ratio, net of the machine's part. */
  change: number;
  /** The part of a change that the test does not count, as the machine may have made it. */
  slack: number;
  /** What that change comes to, in milliseconds a run. */
  cost: number;
  /** The site's other figures do not speak against it. */
  isBorneOut: boolean;
}

/** None for a site too small to matter. Where the count has changed, the median call is another call. */
export function timeTrials(site: Site, hasSameCount: boolean, setting: Setting): TimeTrial[] {
  if (site.readings.some((side) => side.every(({ finished }) => !finished))) return [];
  const total = toTrial(site, 'total', setting);
  const self = toSelfTrial(site, setting);
  if (setting.hasLoneSites) self.isBorneOut &&= total.cost / self.cost >= 0.5;
  const typical = hasSameCount ? toTypicalTrial(site, setting) : total;
  if (total.change * typical.change < 0 && pValue(total.difference) <= LEVEL)
    typical.isBorneOut = false;
  const isOneCall = site.readings
    .flat()
    .every((reading) => reading.finished <= 1 && reading.self === reading.total);
  return (isOneCall ? [self] : [self, typical]).filter(
    (trial) => sizeOf(trial, site) >= LEAST_FLOORS * setting.floor,
  );
}

/** Less its hold-ups, unless that makes it far less steady, as it does for a loop that watches the clock. */
function toSelfTrial(site: Site, setting: Setting): TimeTrial {
  const readings = both(site.readings, (side) =>
    side.map((reading) => ({ ...reading, self: reading.self - reading.heldUp })),
  );
  const whole = toTrial(site, 'self', setting);
  if (!readings.flat().some(({ heldUp }) => heldUp)) return whole;
  // Hold-ups during a wait are not known.
  const waits = readings.flat().some(({ busy, total }) => busy < total * 0.9);
  const machine = waits ? setting.machine : { ...setting.machine, holdUpsBeside: () => 0 };
  const net = toTrial({ ...site, readings }, 'self', { ...setting, machine });
  if (net.difference.error < 1.5 * whole.difference.error) return { ...net, lessHoldUps: true };
  const ratioOf = ({ times }: TimeTrial) => Math.log(times[1] / times[0]);
  const holdUpsBeside = () => ratioOf(whole) - ratioOf(net);
  return waits
    ? whole
    : toTrial(site, 'self', { ...setting, machine: { ...machine, holdUpsBeside } });
}

/** The lower quartile is further from hold-ups and from code that is not yet optimised. */
function toTypicalTrial(site: Site, setting: Setting): TimeTrial {
  const middle = toTrial(site, 'p50', setting);
  if (site.readings.flat().some(({ finished, p25 }) => finished && !p25)) return middle;
  const lower = toTrial(site, 'p25', setting);
  // It may be that of another kind of call, such as a hit in a cache.
  const isAlike = sizeOf(lower, site) >= sizeOf(middle, site) / 2;
  return isAlike && lower.difference.error < middle.difference.error ? lower : middle;
}

function sizeOf({ figure, times }: TimeTrial, site: Site): number {
  return Math.max(...times) * callsPer(figure, site);
}

function callsPer(figure: TimeTrial['figure'], { readings }: Site): number {
  return isOfOneCall(figure) ? median(readings.flat().map(({ finished }) => finished)) : 1;
}

function toTrial(site: Site, figure: TimeTrial['figure'], { machine }: Setting): TimeTrial {
  const pace = machine.paceFor(site, isOfOneCall(figure) ? figure : 'mean');
  const isExposed = !isOfOneCall(figure) || hasExposedCalls(site);
  const logarithms = (less: (side: number, run: number) => number) =>
    site.readings.map((readings, side) => {
      const values = readings.flatMap((reading, run) =>
        reading.finished ? Math.log(Math.max(reading[figure], LEAST_TIME)) - less(side, run) : [],
      );
      return describe(values, isExposed ? TIMES : SHORT_CALLS);
    }) as Trial['samples'];
  const measured = logarithms(() => 0);
  const paced = logarithms((side, run) => pace[side]![run]!);
  const [raw, relative] = [subtract(...measured), subtract(...paced)];
  const drift = differenceOf(pace).value;

  // What follows the machine from run to run is steadier with its pace taken out. For the rest,
  // such as a wait, the machine's part is anything from nothing to all of the drift.
  const follows = relative.error < raw.error;
  const change = follows
    ? relative.value
    : beyond(raw.value, Math.min(drift, 0), Math.max(drift, 0));
  const times = both(measured, ({ mean }) => Math.exp(mean));
  const holdUps = isExposed && !machine.inTurns ? machine.holdUpsBeside(site) : 0;
  const slack =
    (follows || change * drift > 0 ? Math.abs(drift) * UNEVENNESS : 0) +
    Math.max(Math.sign(change) * holdUps, 0) +
    (isExposed && !machine.inTurns ? SPELL : 0);
  return {
    figure,
    samples: follows ? paced : measured,
    difference: { ...(follows ? relative : raw), value: beyond(change, -slack, slack) },
    times,
    change,
    slack,
    cost: times[1] * -Math.expm1(-change) * callsPer(figure, site),
    // If most other sites have truly become faster, one that is unchanged is not slower.
    isBorneOut: machine.isVouchedFor || Math.sign(change) * raw.value >= LEAST_CHANGE / 2,
  };
}

/** How far the value lies outside the range. */
function beyond(value: number, low: number, high: number): number {
  return value - Math.min(Math.max(value, low), high);
}

// Times a call of a throttled site, learns from it, and chooses the next.
import { atLeastZero } from '../core/clock.js';
import { state } from '../core/state.js';
import { collect, wake } from './books.js';
import { NO_TIME, type Books, type Gate, type Sample } from './model.js';
import { mostPauses } from './pauses.js';
import { show } from './shown-samples.js';
import { charge, TINY_BUSY_MS, TINY_SELF_MS } from './trial.js';

/**
 * The interval is the square of how often a call fits in this time. Longer calls can afford more
 * samples, and more samples would tell no more of calls that are as short as a clock reading.
 */
const SCALE_MS = 0.004;
const MIN_INTERVAL = 8;
const MAX_INTERVAL = 4096;
/** The interval grows by one for this many calls, so that a short run has samples too. */
const CALLS_PER_STEP = 16;
/** A sample with more own time than this is slow, if the clock is fine enough to tell. */
const SLOW_MS = 0.25;
/** Two slow ones among this many end the throttling. One alone is most often a pause. */
const SLOW_WITHIN = 32;
/** So do this many samples in a row that are well above tiny. */
const MAX_STREAK = 3;
/** One sample adds at most this much, and this share of the estimate: it may have hit a pause. */
const MAX_SWAY_MS = 2;
const MAX_SWAY_SHARE = 0.05;
/** Assumed of a clock that has not yet been seen to move. */
const BROWSER_STEP_MS = 0.1;
const MAX_TRUST = 32;
const MEAN_OF_SAMPLES = 1024;

/** The sample whose own code is running, if any. */
export function runningSample({ sample }: Books): Sample | undefined {
  return sample?.weight && sample.within === state.current ? sample : undefined;
}

export function createSample(gate: Gate): Sample {
  return {
    gate,
    tally: gate.tally!,
    weight: 0,
    below: undefined,
    within: undefined,
    stretch: NO_TIME,
    start: NO_TIME,
    end: NO_TIME,
    overhead: NO_TIME,
    since: NO_TIME,
    self: NO_TIME,
    inner: NO_TIME,
    callees: 0,
    value: undefined,
    error: false,
  };
}

export function learn(sample: Sample): void {
  const { gate, tally, weight, callees, self, inner, end } = sample;
  const slow = Math.max(SLOW_MS, 2.5 * gate.books.clockStep);
  const duration = atLeastZero(self + inner);
  const usualSelf = self > slow ? 0 : self;
  const usualInner = inner > slow ? 0 : inner;
  // Pauses are shared out among all sites, so one must not stand for other calls as well.
  const isPause = duration > slow && couldBePause(gate, duration);
  const weightedSelf = isPause
    ? usualSelf * weight
    : weigh(self, weight, gate.sumSelf, gate.oddSamples) - (self - usualSelf);
  const weightedInner = isPause
    ? usualInner * weight
    : weigh(inner, weight, gate.sumInner, gate.oddSamples) - (inner - usualInner);
  gate.oddSamples += (duration > slow ? 1 : 0) - gate.oddSamples / MEAN_OF_SAMPLES;
  tally.weight += weight;
  tally.self += weightedSelf;
  tally.inner += weightedInner;
  tally.oddSelf += self - usualSelf;
  tally.oddInner += inner - usualInner;
  gate.sumSelf += weightedSelf;
  gate.sumInner += weightedInner;

  const pull = 1 / Math.min((++gate.samples + 1) / 2, MEAN_OF_SAMPLES);
  gate.meanSelf += (usualSelf - gate.meanSelf) * pull;
  gate.meanInner += (usualInner - gate.meanInner) * pull;
  gate.meanCallees += (callees - gate.meanCallees) * pull;

  if (self < 1.5 * TINY_SELF_MS && duration < 1.5 * TINY_BUSY_MS) gate.streak = 0;
  // Recursive calls that hold one another tell of one slow call, not of many.
  else if (!gate.streak || sample.start >= gate.streakEnd) {
    gate.streak++;
    gate.streakEnd = end;
  }
  const isSlow = self > slow;
  const hasTurnedSlow = gate.streak >= MAX_STREAK || (isSlow && gate.sinceSlow < SLOW_WITHIN);
  gate.sinceSlow = isSlow ? 0 : gate.sinceSlow + 1;
  if (hasTurnedSlow) {
    charge(gate, self);
    wake(gate);
  } else if (gate.streak) collect(gate);
  if (isSlow || hasTurnedSlow || gate.calls >= gate.nextShown)
    show(sample, end, duration, atLeastZero(self));
}

/** Whether the machine pauses so often that it could have made all of the site's recent slow samples. */
function couldBePause(gate: Gate, duration: number): boolean {
  const sampled = Math.min(gate.samples, MEAN_OF_SAMPLES) * (gate.meanSelf + gate.meanInner);
  const expected = mostPauses(gate.books, duration, sampled) / duration;
  return gate.oddSamples + 1 < expected + 6 * Math.sqrt(expected);
}

/** The time of all the calls that a sample stands for. */
function weigh(time: number, weight: number, sum: number, oddSamples: number): number {
  // Slow calls that come again and again are no accident.
  const trust = Math.min(1 + oddSamples ** 2, MAX_TRUST);
  return Math.min(time * weight, Math.max(swayOf(sum), time * trust));
}

function swayOf(sum: number): number {
  return MAX_SWAY_MS + MAX_SWAY_SHARE * atLeastZero(sum);
}

/** Chooses the next sample at random, so that no period of the workload can keep step with it. */
export function scheduleSample(gate: Gate): void {
  const { books } = gate;
  // With few samples, a coarse clock may just not have moved yet.
  const step = books.clockStep || BROWSER_STEP_MS;
  const unseen = step / (gate.samples + 1);
  // A slow call is left out of the mean, but calls for a closer look until it is long past.
  const self = atLeastZero(gate.meanSelf) + unseen + SLOW_MS / 4 / (gate.sinceSlow + 1);
  const affordable = (SCALE_MS / self) ** 2 + MIN_INTERVAL * gate.meanCallees;
  // One step of a coarse clock must not stand for more than a sample may.
  const steady = swayOf(gate.sumSelf) / step;
  const allowed = Math.min(affordable, steady, gate.calls / CALLS_PER_STEP, MAX_INTERVAL);
  gate.interval = allowed > MIN_INTERVAL ? allowed | 0 : MIN_INTERVAL;
  // Xorshift: the app may have seeded `Math.random`, and must get the same numbers from it.
  let bits = books.random;
  bits ^= bits << 13;
  bits ^= bits >>> 17;
  books.random = bits ^= bits << 5;
  gate.untilSample = 1 + ((bits >>> 2) % (2 * gate.interval - 1));
}

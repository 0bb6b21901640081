// Decides, from timed calls, whether a site is tiny and hot.
import type { SiteRecord, Span } from '../core/model.js';
import { site } from '../core/sites.js';
import { state } from '../core/state.js';
import { openBooks } from './books.js';
import { NO_TIME, type Books, type Gate } from './model.js';
import { markAsSample, SHOWN_EVERY } from './shown-samples.js';

const TRIAL_CALLS = 128;
/** Hot: the trial takes no longer than this. */
const TRIAL_MS = 1000;
/**
 * Each span makes every throttled site settle up, so among many of those a span costs ten times as
 * much. While spans come fast there, a site need not be hot by itself, and has a shorter trial.
 */
const CROWD = 100;
const CROWDED_SPANS_PER_MS = 2;
const CROWDED_TRIAL_CALLS = 32;
/** Tiny: a call's mean own time, and its mean time with its callees. */
export const TINY_SELF_MS = 0.02;
export const TINY_BUSY_MS = 0.5;
/** A call counts for no more than this: on a busy machine any call may be held up for long. */
const MAX_CHARGE_MS = 1.5;
/** So that a slow spell does not keep a site timed for ever. */
const MAX_DEBT_MS = 20;

/** The site of a plain function that may be throttled. */
export function throttledSite(record: SiteRecord): Gate {
  const timed = site(record);
  const gate: Gate = {
    // As if the first call, which makes the gate, had taken its one off.
    left: 0,
    books: (state.throttle ??= openBooks()) as Books,
    granted: 1,
    site: timed,
    sampleSite: undefined,
    throttled: false,
    waits: false,
    thinned: false,
    nested: false,
    trialCalls: 0,
    trialStart: NO_TIME,
    trialFirstId: 0,
    trialBusy: NO_TIME,
    credit: NO_TIME,
    active: false,
    tally: undefined,
    calls: 0,
    samples: 0,
    interval: 1,
    untilSample: 0,
    nextShown: 0,
    checkedAt: NO_TIME,
    streak: 0,
    streakEnd: NO_TIME,
    meanSelf: NO_TIME,
    meanInner: NO_TIME,
    meanCallees: NO_TIME,
    sumSelf: NO_TIME,
    sumInner: NO_TIME,
    oddSamples: NO_TIME,
    sinceSlow: Infinity,
  };
  timed.withholds = (span) => review(gate, span);
  return gate;
}

/** The site of an async function or a generator. Only its span can tie its parts together. */
export function thinnedSite(record: SiteRecord): Gate['site'] {
  const gate = throttledSite(record);
  gate.waits = true;
  return gate.site;
}

export function charge(gate: Gate, self: number): void {
  gate.credit = Math.max(gate.credit + TINY_SELF_MS - Math.min(self, MAX_CHARGE_MS), -MAX_DEBT_MS);
}

function review(gate: Gate, span: Span): boolean {
  // A recursive call may have begun before its site was throttled.
  if (gate.throttled) return false;
  if (span.waits) gate.waits = true;
  // `reset()` starts the trial again.
  if (gate.site.stats.count === 1 || state.exact) {
    gate.trialCalls = gate.credit = 0;
    gate.thinned = false;
  }
  if (!gate.trialCalls++) {
    gate.trialStart = span.end - span.busy;
    gate.trialFirstId = span.id;
    gate.trialBusy = 0;
  }
  gate.trialBusy += Math.min(span.busy, 6 * MAX_CHARGE_MS);
  charge(gate, Math.min(span.self, span.busy));
  const isWithheld = gate.waits && thin(gate, span);
  const elapsed = span.end - gate.trialStart;
  const isCrowded =
    gate.books.throttled.size >= CROWD &&
    state.lastId - gate.trialFirstId > elapsed * CROWDED_SPANS_PER_MS;
  if (gate.trialCalls >= (isCrowded ? CROWDED_TRIAL_CALLS : TRIAL_CALLS))
    judge(gate, span.end, isCrowded || elapsed < TRIAL_MS);
  return isWithheld;
}

function judge(gate: Gate, time: number, isHot: boolean): void {
  // Recursive calls hold one another, and so add up to more than has passed.
  const busy = Math.min(gate.trialBusy, time - gate.trialStart) / gate.trialCalls;
  const passes = isHot && busy < TINY_BUSY_MS && gate.credit > 0;
  gate.trialCalls = 0;
  gate.credit = Math.min(gate.credit, 0);
  if (gate.waits) gate.thinned = passes;
  else if (passes) throttle(gate, time);
}

function throttle(gate: Gate, time: number): void {
  const { books } = gate;
  if (!books.throttled.size && !books.payers.size) {
    books.time = time;
    books.since = time - state.overhead;
  }
  books.throttled.add(gate);
  gate.throttled = true;
  gate.calls = gate.samples = gate.untilSample = gate.streak = 0;
  gate.interval = 1;
  gate.nextShown = SHOWN_EVERY;
}

/** Lets through every span that is slow or failed, and a few of the rest. */
function thin(gate: Gate, span: Span): boolean {
  span.name = span.site.record.name;
  span.props = undefined;
  if (!gate.thinned) return false;
  markAsSample(span);
  return span.duration < TINY_BUSY_MS && !span.error && ++gate.calls % SHOWN_EVERY > 0;
}

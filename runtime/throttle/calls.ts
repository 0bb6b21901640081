// What the compiled code of a throttled function calls, when it does more than count.
//
// `begin` and `leave` are each too long to be inlined, on purpose. Every site runs them at first,
// so the engine would copy them into each traced function, in place of that function's own callees.
import { fail, isControlFlow } from '../compiled/failure.js';
import { isPromiseResult, observe } from '../compiled/promises.js';
import { exitPlain } from '../compiled/returns.js';
import { atLeastZero, now } from '../core/clock.js';
import { addToHistogram, createHistogram } from '../core/histogram.js';
import type { Span } from '../core/model.js';
import { enter } from '../core/spans.js';
import { state } from '../core/state.js';
import { activate, collect, count, wake } from './books.js';
import { tryClock } from './clock-trials.js';
import { passTo, wantsGap } from './gaps.js';
import { CHECK_MS, type Gate, type Sample } from './model.js';
import { watch } from './pauses.js';
import { createSample, learn, runningSample, scheduleSample } from './samples.js';

/** The clock is read once in this many calls, a prime. If they took long, the next is looked at. */
const CALLS_PER_CHECK = 127;
/** So is a call that comes after a rest. */
const REST_MS = 10;
/**
 * Past this interval, the code that times a site has left the processor's caches by the next sample,
 * and would add up to a microsecond to it. So the call before goes through the motions.
 */
const COLD_INTERVAL = 64;
const REHEARSAL = -1;
const OUT_OF_REACH = 0x2000_0000;

/** `undefined` for an untimed call. */
type Call = Span | Sample | undefined;

/** As `fail`. An untimed call has no span to carry its error to the row. */
export function miss(call: Call, thrown: unknown, gate: Gate): void {
  if (call) fail(call, thrown);
  if (call ? 'gate' in call : isCounting()) countError(gate, thrown);
}

/** Takes the operand of a `return` under `await`. A site that has returned a promise is never left untimed again. */
export function awaited<T>(call: Call, gate: Gate, value: T): T {
  if ((!call || 'gate' in call) && isPromiseResult(value) && isCounting()) {
    gate.waits = gate.site.stats.returnsPromise = true;
    wake(gate);
    observe(
      value,
      () => {},
      (reason) => countError(gate, reason),
    );
  }
  return value;
}

/** For a call that the counter did not let pass. It may yet go untimed. */
export function begin(gate: Gate): Call {
  gate.left++;
  if (gate.throttled === false) return enter(gate.site);
  if (!isCounting()) return;
  const { books } = gate;
  // The first call after a change of span comes here too, and the clock was read for that change.
  const readsClock =
    gate.active === true || books.sample !== undefined || books.gapAfter !== undefined;
  if (readsClock) passTo(books, now(state.current !== undefined), false);
  const { time } = books;
  const caller = runningSample(books);
  const isCheck = gate.granted === CALLS_PER_CHECK && gate.left === 1;
  if (caller !== undefined) {
    caller.self += time - state.overhead - caller.since;
    caller.callees++;
    gate.nested = true;
  }

  collect(gate);
  if (gate.active === false) activate(gate);
  count(gate, 1);
  const rehearses = gate.interval > COLD_INTERVAL;
  let weight = 0;
  if (gate.untilSample <= 0) {
    weight = gate.interval;
    scheduleSample(gate);
  } else if (gate.streak || time - gate.checkedAt > (isCheck ? CHECK_MS : REST_MS)) weight = 1;
  else if (rehearses && gate.untilSample === 1) weight = REHEARSAL;
  if (caller === undefined || isCheck) gate.checkedAt = time;
  const untilTimed = rehearses && gate.untilSample > 1 ? gate.untilSample - 1 : gate.untilSample;
  gate.granted = gate.left = Math.min(untilTimed, CALLS_PER_CHECK);
  books.floor = weight ? OUT_OF_REACH : 0;
  const inBurst = books.gapsLeft > 0 && books.sample === undefined;
  if (!weight && caller === undefined && !inBurst) return;

  const sample = books.spare ?? createSample(gate);
  books.spare = sample.below;
  sample.below = books.sample;
  sample.gate = gate;
  sample.tally = gate.tally!;
  sample.weight = weight;
  sample.within = state.current;
  sample.stretch = books.since;
  sample.self = sample.callees = 0;
  sample.error = false;
  books.sample = sample;
  if (!weight && caller !== undefined) return sample;
  const start = (sample.start = now(readsClock));
  if (!readsClock) passTo(books, start, false);
  // What it costs to take a sample is no one's time.
  sample.overhead = state.overhead +=
    (readsClock ? atLeastZero(start - time) : 0) + books.clockCost;
  sample.since = start - sample.overhead;
  return sample;
}

/** Ends a call that `begin` has timed. `result` is the operand of its last `return`. */
export function leave(call: Span | Sample, result?: unknown): void {
  if (!('gate' in call)) {
    if (call.error === false) call.value = result;
    return exitPlain(call);
  }
  const isCallee = call.weight === 0 && call.below !== undefined;
  const end = isCallee ? 0 : now(true);
  const { gate, weight, callees, below } = call;
  const { books } = gate;
  const { overhead } = state;
  books.sample = below;
  if (weight !== 0) tryClock(books, call.start, end);
  const { stretchCost } = books;
  if (weight !== 0) {
    // A coarse clock makes most of these times negative, and only their sum is right.
    const self = call.self + end - overhead - call.since - stretchCost * (callees + 1);
    const elapsed = end - call.start - (overhead - call.overhead) - stretchCost;
    call.inner = callees > 0 || call.self !== 0 ? elapsed - self : 0;
    call.self = self;
    call.end = books.time = gate.checkedAt = end;
    const { stats } = gate.site;
    if (call.error === false && isPromiseResult(result)) stats.returnsPromise = true;
    if (gate.throttled === true && weight !== REHEARSAL) {
      const duration = atLeastZero(self + call.inner);
      stats.min = Math.min(stats.min, duration);
      stats.max = Math.max(stats.max, duration);
      addToHistogram((stats.histogram ??= createHistogram()), duration, weight);
      learn(call);
    }
  }
  if (below === undefined && call.stretch === books.since) watch(books, call, end);
  const timesGap = wantsGap(books, call);
  if (timesGap) books.gapAfter = call.tally;
  // A new one for each call would bring on garbage collections, and in the samples above all.
  call.below = books.spare;
  call.within = call.value = undefined;
  books.spare = call;
  const caller = runningSample(books);
  books.floor = caller === undefined && !timesGap ? 0 : OUT_OF_REACH;
  const time = now(true);
  if (below === undefined) books.time = time;
  // A callee has read the clock only on its way in and out, so its cost is a guess.
  state.overhead = overhead + stretchCost + (isCallee ? stretchCost : atLeastZero(time - end));
  if (caller !== undefined) caller.since = time - state.overhead;
}

function isCounting(): boolean {
  return state.enabled === true && state.current?.muted !== true;
}

function countError(gate: Gate, thrown: unknown): void {
  if (!isControlFlow(thrown)) gate.site.stats.errors++;
}

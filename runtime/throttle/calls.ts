// What the compiled code of a throttled function calls, when it does more than count.
import { fail, isControlFlow } from '../compiled/failure.js';
import { isPromiseResult, observe } from '../compiled/promises.js';
import { exitPlain } from '../compiled/returns.js';
import { now } from '../core/clock.js';
import type { Span } from '../core/model.js';
import { enter } from '../core/spans.js';
import { state } from '../core/state.js';
import { activate, collect, count, wake } from './books.js';
import type { Gate, Sample } from './model.js';
import { beginSample, endSample, runningSample, scheduleSample } from './samples.js';

/** The clock is read once in this many calls, a prime. If they took long, the next is looked at. */
const CALLS_PER_CHECK = 127;
const CHECK_MS = 1.2;
/** So is a call that comes after a rest. */
const REST_MS = 10;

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
  if (!gate.throttled) return enter(gate.site);
  if (!isCounting()) return;
  const { books } = gate;
  const caller = runningSample(books);
  const isCheck = gate.granted === CALLS_PER_CHECK && gate.left === 1;
  if (caller) {
    caller.self += (books.time = now(true)) - state.overhead - caller.since;
    caller.callees++;
  } else if (isCheck) books.time = now();

  collect(gate);
  if (!gate.active) activate(gate);
  count(gate, 1);
  let weight = 0;
  if (gate.untilSample <= 0) {
    weight = gate.interval;
    scheduleSample(gate);
  } else if (gate.streak || books.time - gate.checkedAt > (isCheck ? CHECK_MS : REST_MS))
    weight = 1;
  if (!caller || isCheck) gate.checkedAt = books.time;
  gate.granted = gate.left = Math.min(gate.untilSample, CALLS_PER_CHECK);
  books.floor = 0;
  if (weight || caller) return beginSample(gate, weight);
}

/** Ends a call that `begin` has timed. `result` is the operand of its last `return`. */
export function leave(call: Span | Sample, result?: unknown): void {
  if (!call.error) call.value = result;
  if (!('gate' in call)) return exitPlain(call);
  endSample(call);
  if (call.weight && isPromiseResult(call.value)) call.gate.site.stats.returnsPromise = true;
}

function isCounting(): boolean {
  return state.enabled && !state.current?.muted;
}

function countError(gate: Gate, thrown: unknown): void {
  if (!isControlFlow(thrown)) gate.site.stats.errors++;
}

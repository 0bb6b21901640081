import { now } from '../core/clock.js';
import { flush } from '../core/delivery.js';
import type { Span } from '../core/model.js';
import { stopRunning } from '../core/spans.js';
import { state } from '../core/state.js';
import { endWait, holdUp, release } from '../core/waiting.js';
import { hasThen } from './promises.js';

// Each of these does nothing when called twice, so compiled code calls them wherever in doubt.

/** Takes the operand of an `await`, or of a `yield` when `yielding`, and passes it on. */
export function suspend<T>(span: Span | undefined, value?: T, yielding?: boolean): T | undefined {
  if (span !== undefined && span.running === true) {
    stopRunning(span);
    const time = span.end;
    span.waits++;
    if (span.parent !== undefined) holdUp(span, span.parent, time);
    // After a `yield` the consumer runs, and that is not the generator's own time.
    if (!yielding) span.idleSince = time;
    else if (span.awaited && hasThen(value)) span.relays = true;
    else release(span, time);
    if (state.queue.length && !state.current?.running) flush();
  }
  return value;
}

/** Takes the result of an `await` or a `yield`, and passes it on. */
export function resume<T>(span: Span | undefined, value?: T): T | undefined {
  if (span !== undefined && span.running === false) {
    const time = now();
    const { current } = state;
    if (state.throttle !== undefined) state.throttle.handOver(time);
    if (span.idleSince === Infinity) {
      release(span, time);
      holdUp(span, current?.running ? current : span.parent, time);
    }
    endWait(span, time);
    span.overhead = state.overhead;
    span.claimed = state.claimed;
    span.running = true;
    span.below = current;
    state.current = span;
  }
  return value;
}

/** A waiting generator has come to a `yield`, in code that no plugin compiled. */
export function reachYield(span: Span | undefined): void {
  if (!span || span.running) return;
  const time = now();
  endWait(span, time);
  release(span, time);
}

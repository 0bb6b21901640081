import { now } from './clock.js';
import { flush } from './delivery.js';
import { endWait, stopRunning, type Span } from './spans.js';
import { state } from './state.js';

// Both functions do nothing when called twice, so compiled code calls them wherever in doubt.

/** Takes the operand of an `await`, or of a `yield` when `yielding`, and passes it on. */
export function suspend<T>(span: Span | undefined, value?: T, yielding?: boolean): T | undefined {
  if (span?.running) {
    stopRunning(span, now(true));
    // After a `yield` the consumer runs, and that is not the generator's own time.
    span.idleSince = yielding ? Infinity : span.end;
    if (state.queue.length && !state.current?.running) flush();
  }
  return value;
}

/** Takes the result of an `await` or a `yield`, and passes it on. */
export function resume<T>(span: Span | undefined, value?: T): T | undefined {
  if (span && !span.running) {
    endWait(span, now());
    span.running = true;
    span.below = state.current;
    state.current = span;
  }
  return value;
}

// Times a function that no compiler has rewritten: `measure` and the run-time decorator.
import { readProps } from '../compiled/describe.js';
import { fail } from '../compiled/failure.js';
import { exitPlain, returned } from '../compiled/returns.js';
import { reachYield, resume, suspend } from '../compiled/suspension.js';
import type { Site, Span } from '../core/model.js';
import { enter, exit } from '../core/spans.js';
import { state } from '../core/state.js';
import type { TraceOptions } from '../core/types.js';

type Step = (...args: unknown[]) => unknown;

/** In `span.value`, offers the span to a compiled callback. A string, as copies must agree on it. */
const OFFERED = 'tracemark.offered';

/** Lets an async function written inside `measure(…)` carry that span across its awaits. */
export function adopt(): Span | undefined {
  const span = state.current;
  if (span?.value !== OFFERED) return;
  span.value = undefined;
  return span;
}

/** `fn` is the function that `call` runs; its kind decides when the span ends. */
export function timeCall<T>(
  site: Site,
  options: TraceOptions | undefined,
  fn: unknown,
  call: () => T,
): T {
  const begin = () => {
    const props = readProps(options);
    const span = enter(site);
    if (span) span.props = props;
    return span;
  };
  const kind = (fn as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag];
  if (kind === 'GeneratorFunction' || kind === 'AsyncGeneratorFunction') {
    return timeSteps(call(), kind === 'AsyncGeneratorFunction', begin);
  }
  const span = begin();
  returned(span, OFFERED);
  let result: T;
  try {
    result = call();
  } catch (thrown) {
    fail(span, thrown);
    exit(span);
    throw thrown;
  }
  if (!span || span.value !== OFFERED) return result;
  if (kind === 'AsyncFunction') {
    const onError = (reason: unknown) => (fail(span, reason), exit(span));
    return whenSettled(span, result, () => exit(span), onError) as T;
  }
  returned(span, result);
  exitPlain(span);
  return result;
}

/**
 * Watching the function's own promise would hide an unhandled rejection, so the caller gets a
 * derived one, at the price of one tick.
 */
function whenSettled(
  span: Span,
  promise: unknown,
  onValue: (value: unknown) => void,
  onError: (reason: unknown) => void,
) {
  suspend(span);
  return Promise.resolve(promise).then(
    (value) => {
      onValue(value);
      return value;
    },
    (reason: unknown) => {
      onError(reason);
      throw reason;
    },
  );
}

/** Follows a generator object from its first `next()` to its end. */
function timeSteps<T>(generator: T, isAsync: boolean, begin: () => Span | undefined): T {
  let started = false;
  let span: Span | undefined;
  const close = () => {
    const open = span;
    span = undefined;
    exit(open);
  };
  const closeAsFailed = (thrown: unknown) => {
    fail(span, thrown);
    close();
  };
  const closeIfDone = (result: unknown) => {
    if ((result as IteratorResult<unknown>).done) close();
  };
  // An async generator queues the steps that it is asked for, and rests only after the last.
  let asked = 0;
  const afterAsyncStep = (result: unknown) => {
    closeIfDone(result);
    if (--asked === 0) reachYield(span);
  };
  for (const name of ['next', 'return', 'throw']) {
    const step = (generator as Record<string, Step>)[name]!;
    const value: Step = (...args) => {
      if (!started && name === 'next') span = begin();
      started = true;
      resume(span);
      try {
        const result = step.apply(generator, args);
        if (!span) return result;
        if (isAsync) {
          asked++;
          return whenSettled(span, result, afterAsyncStep, closeAsFailed);
        }
        closeIfDone(result);
        suspend(span, (result as IteratorResult<unknown>).value, true);
        return result;
      } catch (thrown) {
        closeAsFailed(thrown);
        throw thrown;
      }
    };
    Object.defineProperty(generator, name, { value, writable: true, configurable: true });
  }
  return generator;
}

import type { Span } from '../core/model.js';
import { exit } from '../core/spans.js';
import { warn } from '../core/warn.js';
import { holdUp } from '../core/waiting.js';
import { fail } from './failure.js';
import { hasThen, isNativePromise, isPromiseResult, observe } from './promises.js';
import { suspend } from './suspension.js';

type Settle = (value: unknown) => unknown;

/** Notes the operand of a `return`. It is looked at on exit, as a `finally` may yet replace it. */
export function returned<T>(span: Span | undefined, value?: T): T | undefined {
  if (span) span.value = value;
  return value;
}

/** Ends a plain function's span, or with `await=true` leaves that to the promise it returns. */
export function exitPlain(span: Span | undefined): void {
  if (!span) return;
  const { value } = span;
  const { record, stats } = span.site;
  const isPromise = isPromiseResult(value);
  if (isPromise && record.await && watch(span, value)) return;
  if (isPromise && !span.muted) stats.returnsPromise = true;
  if (isPromise && span.awaited) {
    span.relays = true;
    holdUp(span, span.parent, span.start);
  }
  exit(span);
  if (isPromise && record.direct && !stats.warned) {
    stats.warned = true;
    const where = record.file ? ` (${record.file}:${record.line})` : '';
    warn(
      `${JSON.stringify(record.name)}${where} returns a promise. Add await=true to time it until it settles.`,
    );
  }
}

/**
 * Ends an async function's span, or leaves that to the promise it returns. True means that the
 * function must return `span.value`, a stand-in, instead.
 */
export function exitAsync(span: Span | undefined): boolean {
  if (!span) return false;
  const { value } = span;
  if (!hasThen(value)) {
    exit(span);
    return false;
  }
  // The engine is about to handle this promise anyway, so watching it hides no rejection.
  if (isNativePromise(value) && watch(span, value)) return false;
  suspend(span);
  return !!(span.value = standIn(span, value));
}

/**
 * The engine calls a foreign `then` exactly once, and a second call could run a query twice. So
 * that one call goes through a stand-in, which takes the same ticks.
 */
function standIn(span: Span, thenable: { then: unknown }): unknown {
  let settled = false;
  const settle = (failed: boolean, outcome?: unknown) => {
    if (settled) return;
    settled = true;
    if (failed) fail(span, outcome);
    exit(span);
  };
  const guarded = <T>(step: () => T): T => {
    try {
      return step();
    } catch (thrown) {
      settle(true, thrown);
      throw thrown;
    }
  };
  const then = guarded(() => thenable.then);
  if (typeof then !== 'function') return settle(false);
  return {
    then: (resolve: Settle, reject: Settle) =>
      guarded(() =>
        Reflect.apply(then, thenable, [
          (value: unknown) => (settle(false), resolve(value)),
          (reason: unknown) => (settle(true, reason), reject(reason)),
        ]),
      ),
  };
}

function watch(span: Span, promise: unknown): boolean {
  const onError = (reason: unknown) => (fail(span, reason), exit(span));
  if (!observe(promise, () => exit(span), onError)) return false;
  span.value = undefined;
  suspend(span);
  return true;
}

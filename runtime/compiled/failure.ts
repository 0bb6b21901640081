import type { Span } from '../core/model.js';

/** Marks the span as failed, unless what was thrown is a framework's way to leave a function. */
export function fail(span: Pick<Span, 'value' | 'error'> | undefined, thrown: unknown): void {
  if (!span) return;
  span.value = undefined;
  span.error = !isControlFlow(thrown);
}

/** Next.js looks through `cause` too. A chain may be a cycle. */
const MAX_CAUSES = 16;

/** redirect(), notFound() and its kin, and the ways to stop a prerender or a validating render. */
const NEXT_DIGEST =
  /^(NEXT_(REDIRECT|NOT_F|HTTP_|PRER)|DYNAMIC_SERVER|BAILOUT_TO|HANGING_PROM|CLIENT_HOOK_DYN|INSTANT_VALID)/;

/** What React's use() throws in place of the promise. */
const REACT_MESSAGE = /^(Suspense Exception:|Minified React error #(460|542);)/;

export function isControlFlow(thrown: unknown): boolean {
  try {
    let error = thrown as Record<string, unknown> | undefined;
    if (typeof error?.then === 'function' || matches(REACT_MESSAGE, error?.message)) return true;
    for (let depth = 0; error && depth <= MAX_CAUSES; depth++) {
      if (matches(NEXT_DIGEST, error.digest ?? error.message)) return true;
      // Next.js 15 stops a partial prerender with React's postpone().
      if (error.$$typeof === Symbol.for('react.postpone')) return true;
      error = error.cause as typeof error;
    }
  } catch {
    // What cannot be read is an error like any other.
  }
  return false;
}

function matches(pattern: RegExp, text: unknown): boolean {
  return typeof text === 'string' && pattern.test(text);
}

import type { Span } from './spans.js';

/** Marks the span as failed, unless what was thrown is a framework's way to leave a function. */
export function fail(span: Span | undefined, thrown: unknown): void {
  if (!span) return;
  span.value = undefined;
  span.error = !isControlFlow(thrown);
}

function isControlFlow(thrown: unknown): boolean {
  try {
    const { then, digest, message } = thrown as Record<string, unknown>;
    return (
      typeof then === 'function' ||
      // Next.js: redirect(), notFound() and its kin, and the ways to stop a prerender.
      matches(
        digest,
        /^(NEXT_(REDIRECT|NOT_F|HTTP_|PRER)|DYNAMIC_SERVER|BAILOUT_TO|HANGING_PROM)/,
      ) ||
      // What React's use() throws in place of the promise.
      matches(message, /^(Suspense Exception:|Minified React error #(460|542);)/)
    );
  } catch {
    return false;
  }
}

function matches(value: unknown, pattern: RegExp): boolean {
  return typeof value === 'string' && pattern.test(value);
}

import type { Span } from './spans.js';

/** Marks the span as failed, unless what was thrown is a framework's way to leave a function. */
export function fail(span: Span | undefined, thrown: unknown): void {
  if (!span) return;
  span.value = undefined;
  span.error = !isControlFlow(thrown);
}

function isControlFlow(thrown: unknown): boolean {
  // By digest, Next.js: redirect(), notFound() and its kin, and the ways to stop a prerender.
  // By message, what React's use() throws in place of the promise.
  const known =
    /^(NEXT_(REDIRECT|NOT_F|HTTP_|PRER)|DYNAMIC_SERVER|BAILOUT_TO|HANGING_PROM|Suspense Exception:|Minified React error #(460|542);)/;
  try {
    const { then, message, digest = message } = thrown as Record<string, unknown>;
    return typeof then === 'function' || (typeof digest === 'string' && known.test(digest));
  } catch {
    return false;
  }
}

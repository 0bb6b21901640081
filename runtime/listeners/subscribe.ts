import { flush } from '../core/delivery.js';
import { createOutside } from './outside.js';
import { hiddenFromReact } from './react-console.js';
import type { Span } from '../core/spans.js';
import { state } from '../core/state.js';
import type { FinishedSpan } from '../core/types.js';

/**
 * Calls `listener` with each span that finishes from now on, outside the async context of the code
 * that made the span. Returns the way to stop.
 */
export function subscribe(listener: (span: FinishedSpan) => void): () => void {
  if (typeof listener !== 'function')
    throw new TypeError('tracemark: subscribe() takes a function.');
  return listen((span) => listener(toFinishedSpan(span)));
}

/** As `subscribe`, with the runtime's own span, whose `parent` is good only during the call. */
export function listen(listener: (span: Span) => unknown): () => void {
  let active = true;
  let warned = false;
  const warnOnce = (thrown: unknown) => {
    if (warned) return;
    warned = true;
    try {
      console.warn('tracemark: a span listener threw; later errors from it are not shown.', thrown);
    } catch {
      // Test setups make console.warn throw.
    }
  };
  const call = (span: Span) => {
    try {
      const result = active && listener(span);
      if (result instanceof Promise) result.catch(warnOnce);
    } catch (thrown) {
      warnOnce(thrown);
    }
  };
  const outside = createOutside();
  const guarded = (span: Span) => outside(() => hiddenFromReact(() => call(span)));
  // The flushes draw the line at the moment of the call, also inside a traced function.
  flush();
  state.listeners = [...state.listeners, guarded];
  return () => {
    flush();
    active = false;
    state.listeners = state.listeners.filter((other) => other !== guarded);
  };
}

export function toFinishedSpan(span: Span): FinishedSpan {
  return {
    id: span.id,
    parentId: span.parentId,
    name: span.name,
    start: span.start,
    duration: span.duration,
    busy: span.busy,
    error: span.error,
    props: span.props && Object.fromEntries(span.props),
    track: span.site.track,
    file: span.site.record.file,
    line: span.site.record.line,
  };
}

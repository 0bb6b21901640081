import { flush } from '../core/delivery.js';
import type { Span } from '../core/model.js';
import { state } from '../core/state.js';
import type { FinishedSpan } from '../core/types.js';
import { readText } from '../core/text.js';
import { warn } from '../core/warn.js';
import { createOutside } from './outside.js';
import { hiddenFromReact } from './react-console.js';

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
    warn(`a span listener threw; later errors from it are not shown. ${describeError(thrown)}`);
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

/** Its message may hold a span's name, so it is printed as text, with the place that threw. */
function describeError(thrown: unknown): string {
  const place = readText(() => /^\s+(at .*)/m.exec((thrown as Error).stack!)?.[1] ?? '');
  return `${readText(() => String(thrown))} ${thrown ? place : ''}`.trim();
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

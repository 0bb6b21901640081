import { flush } from '../core/delivery.js';
import type { Span } from '../core/model.js';
import { state } from '../core/state.js';

/**
 * As `listen`, for a listener that never throws, logs or uses the async context. Shielding one that
 * may costs more than all the rest of grouping a span.
 */
export function countSpans(count: (span: Span) => void): () => void {
  flush();
  state.listeners = [...state.listeners, count];
  return () => {
    flush();
    state.listeners = state.listeners.filter((other) => other !== count);
  };
}

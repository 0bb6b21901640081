import { emptyStats } from '../core/sites.js';
import { state } from '../core/state.js';

/**
 * Calls `listener` as `reset()` begins, and returns the way to stop. That empties the rows in their
 * order, so one without calls that stands first hears of it while the others are still whole.
 */
export function beforeReset(listener: () => void): () => void {
  const sentry = emptyStats({ name: '' });
  Object.defineProperty(sentry, 'count', { get: () => 0, set: listener });
  let key = 'recording';
  while (state.stats.has(key)) key += '+';
  state.stats = new Map([[key, sentry], ...state.stats]);
  return () => void state.stats.delete(key);
}

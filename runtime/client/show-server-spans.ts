import { inBrowser } from '../core/browser.js';
import { createCollector } from './collector.js';

/** Shared by every copy of this module, so that no span is drawn twice. */
interface Shared {
  users: number;
  seen: WeakSet<PerformanceEntry>;
  stop?: () => void;
}

/**
 * Draws the server's spans for this page's requests, in the track group `tracemark server`. The
 * server must have called `traceRequests({ browser: true })`. Returns the way to stop. Outside a
 * browser it does nothing, so code that also renders on the server may call it.
 */
export function showServerSpans(): () => void {
  if (!inBrowser() || typeof PerformanceObserver !== 'function') return () => {};
  const key = Symbol.for('tracemark.client.1');
  const home = performance as { [key]?: Shared };
  const shared = (home[key] ??= { users: 0, seen: new WeakSet() });
  if (!shared.users++) shared.stop = watchRequests(shared.seen);
  let isActive = true;
  return () => {
    if (isActive && !--shared.users) shared.stop?.();
    isActive = false;
  };
}

function watchRequests(seen: WeakSet<PerformanceEntry>): () => void {
  const collector = createCollector();
  const take = (entries: PerformanceEntry[]) => {
    for (const entry of entries) {
      if (!seen.has(entry)) collector.take(entry as PerformanceResourceTiming);
      seen.add(entry);
    }
  };
  // An observer would be told of the document only once it has loaded.
  take(performance.getEntriesByType('navigation'));
  const observer = new PerformanceObserver((list) => take(list.getEntries()));
  observer.observe({ type: 'resource', buffered: true });
  return () => {
    observer.disconnect();
    collector.stop();
  };
}

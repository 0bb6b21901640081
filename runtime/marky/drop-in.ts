// A drop-in for the `marky` package, whose measures also reach the summary and the exports.
import { now } from '../core/clock.js';
import type { Share } from '../core/model.js';
import { state } from '../core/state.js';
import { closeByHand, openByHand } from '../manual/hand-spans.js';
import { namedSite } from '../manual/named-sites.js';
import { closeShare, dropShare, openShare } from '../manual/shares.js';
import { createTimer } from './timers.js';

// Chosen once, as marky does, so fake timers that come later do not replace it.
const timer = /* @__PURE__ */ createTimer();

/** Of the names that are marked and not yet stopped. */
const shares = /* @__PURE__ */ new Map<string, Share>();

/** Starts timing `name`. A second call moves the start. */
export function mark(name: string): void {
  timer.mark(checked(name));
  forget(name);
  if (state.enabled) shares.set(name, openShare(now()));
}

/** Measures from the latest `mark(name)`, and throws if there is none. */
export function stop(name: string): PerformanceEntry {
  const entry = timer.stop(checked(name));
  if (state.enabled) count(name, entry);
  forget(name);
  return entry;
}

/** Every measure, by start time. */
export function getEntries(): PerformanceEntry[] {
  return timer.getEntries();
}

/** Clears every mark and measure, other code's too. */
export function clear(): void {
  timer.clear();
  for (const name of shares.keys()) forget(name);
}

// Node gives `import marky from 'marky'` the whole module.
export default { mark, stop, getEntries, clear };

function checked(name: string): string {
  if (!name) throw new Error('name must be non-empty');
  return name;
}

function count(name: string, entry: PerformanceEntry | undefined): void {
  // A stubbed `performance` may give no entry.
  if (!entry) return;
  // The timer has written the measure, so the span must not be drawn again.
  const site = { ...namedSite(name), sample: 0 };
  const start = timer.sharesClock ? entry.startTime : now() - entry.duration;
  const end = start + entry.duration;
  const share = shares.get(name);
  const self = share ? closeShare(share, now()) : entry.duration;
  const span = openByHand(site, start);
  if (span) closeByHand(span, end, self);
}

function forget(name: string): void {
  const share = shares.get(name);
  if (share?.ledger) dropShare(share, now());
  shares.delete(name);
}

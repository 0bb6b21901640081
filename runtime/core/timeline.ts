import { inBrowser } from './browser.js';
import { atLeastZero } from './clock.js';
import type { Props, Site, Span } from './model.js';
import { shownName } from './shown-names.js';
import { state, type EntryType } from './state.js';

/** Node scans its whole buffer for each name that it clears, so more than this are dear. */
const FEW_NAMES = 100;

/** Chrome 134 added all but the first argument. */
export interface ExtendedConsole {
  timeStamp?(label: string, start?: number, end?: number, ...trackGroupColor: string[]): void;
}

export function drawSpan(span: Span): void {
  const { site } = span;
  // A faked clock can run backwards, and `performance.measure` throws on that.
  const start = atLeastZero(span.start);
  const end = span.end > start ? span.end : start;
  const color = span.error ? 'error' : site.color;
  const { enabled } = state;
  try {
    // A stub of `performance.measure` may itself be traced.
    state.enabled = false;
    (state.draw ?? drawMeasure)(span, start, end, color);
  } catch {
    // The host's API has failed; the summary has counted the span all the same.
  }
  state.enabled = enabled;
}

export function drawMeasure(
  { site, name, props, error }: Span,
  start: number,
  end: number,
  color: string,
): void {
  // jsdom has no User Timing, and an error for each call would cost more than all the rest.
  if (!state.clock?.measure) return;
  const needsDetail = site.needsDetail || props || error;
  const detail = needsDetail ? devtoolsDetail('track-entry', site, color, props) : undefined;
  const shown = site.showName ? site.showName(name) : name;
  // DevTools leaves out a measure of no length, and a browser's clock is coarse.
  writeEntry('measure', shown, { start, end: end > start ? end : start + 0.002, detail });
}

export function entryName(name: string): string {
  return inBrowser() ? shownName(name) : name;
}

export function devtoolsDetail(
  dataType: 'track-entry' | 'marker',
  { shownTrack: track, group, record }: Site,
  color: string,
  props: Props | undefined,
): { devtools: object } {
  const devtools: Record<string, unknown> = { dataType, track, trackGroup: group, color };
  if (record.tooltip) devtools.tooltipText = record.tooltip;
  if (props) devtools.properties = props;
  return { devtools };
}

export function writeEntry(
  type: EntryType,
  name: string,
  options: PerformanceMeasureOptions | PerformanceMarkOptions,
): void {
  if (state.entryCount >= state.limit || state.names[type].size >= state.nameLimit) clearTimeline();
  // The `performance` that gave the times. In a page, looking it up again costs as much as a read.
  state.clock![type](name, options);
  state.names[type].add(name);
  if (++state.entryCount > state.limit) clearTimeline();
}

/** The platform clears by name alone, so entries go all at once, and other names stay. */
export function clearTimeline(): void {
  const { measure, mark } = state.names;
  state.names = { measure: new Set(), mark: new Set() };
  state.entryCount = 0;
  state.nameLimit = Infinity;
  clearEntries('measure', 'clearMeasures', measure);
  clearEntries('mark', 'clearMarks', mark);
}

function clearEntries(
  type: EntryType,
  clear: 'clearMeasures' | 'clearMarks',
  names: Set<string>,
): void {
  if (names.size >= FEW_NAMES) {
    const isAllOurs = performance.getEntriesByType(type).every(({ name }) => names.has(name));
    if (isAllOurs) return performance[clear]();
    // It has to be done by name, so the next time comes before there are many again.
    state.nameLimit = FEW_NAMES;
  }
  for (const name of names) performance[clear](name);
}

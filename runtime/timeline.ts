import type { Site } from './sites.js';
import type { Props, Span } from './spans.js';
import { state } from './state.js';

/**
 * Node scans its whole buffer for each name that it clears. Once a program has shown that it
 * uses this many names, they are cleared in batches of this size.
 */
const NAMES_PER_CLEAR = 500;

/** Chrome 134 added all but the first argument. */
export interface ExtendedConsole {
  timeStamp(label: string, start?: number, end?: number, ...trackGroupColor: string[]): void;
}

export function drawSpan({ site, name, props, error, start: began, end: ended }: Span): void {
  // A faked clock can run backwards, and `performance.measure` throws on that.
  const start = Math.max(began, 0);
  const end = Math.max(ended, start);
  const color = error ? 'error' : site.color;
  try {
    if (state.output === 'timestamp') {
      (console as ExtendedConsole).timeStamp(name, start, end, site.track, site.group, color);
      return;
    }
    if (state.marks) {
      writeMark(`start ${name}`, { startTime: start });
      writeMark(`end ${name}`, { startTime: end });
    }
    // Cloning the payload is most of the cost, and outside browsers no one reads the defaults.
    const needsDetail = site.styled || props || error || 'location' in globalThis;
    const detail = needsDetail ? devtoolsDetail('track-entry', site, color, props) : undefined;
    writeMeasure(name, { start, end, detail });
  } catch {
    // This host lacks the API; the summary has counted the span all the same.
  }
}

export function devtoolsDetail(
  dataType: 'track-entry' | 'marker',
  { track, group, record }: Site,
  color: string,
  props: Props | undefined,
): { devtools: object } {
  const devtools: Record<string, unknown> = { dataType, track, trackGroup: group, color };
  if (record.tooltip) devtools.tooltipText = record.tooltip;
  if (props) devtools.properties = props;
  return { devtools };
}

export function writeMeasure(name: string, options: PerformanceMeasureOptions): void {
  makeRoom();
  performance.measure(name, options);
  noteEntry(state.measureNames, name);
}

export function writeMark(name: string, options: PerformanceMarkOptions): void {
  makeRoom();
  performance.mark(name, options);
  noteEntry(state.markNames, name);
}

function makeRoom(): void {
  const names = state.measureNames.size + state.markNames.size;
  if (state.entryCount < state.limit && names < state.nameLimit) return;
  state.nameLimit = names < NAMES_PER_CLEAR ? Infinity : NAMES_PER_CLEAR;
  clearTimeline();
}

function noteEntry(names: Set<string>, name: string): void {
  names.add(name);
  if (++state.entryCount > state.limit) clearTimeline();
}

/** The platform clears by name alone, so entries go all at once, and other names stay. */
export function clearTimeline(): void {
  const { measureNames, markNames } = state;
  state.entryCount = 0;
  state.measureNames = new Set();
  state.markNames = new Set();
  for (const name of measureNames) performance.clearMeasures?.(name);
  for (const name of markNames) performance.clearMarks?.(name);
}

import { atLeastZero, now } from '../core/clock.js';
import { offTheClock } from '../core/delivery.js';
import type { Props } from '../core/model.js';
import { state } from '../core/state.js';
import { entryName, writeEntry } from '../core/timeline.js';
import type { SentRequest, SentSpan } from '../listeners/span-exchange.js';

const GROUP = 'tracemark server';

/** Draws the spans that have come, and with the last of them the request itself. */
export function drawRequest(request: SentRequest, offset: number): void {
  if (!state.enabled || state.output === 'none') return;
  // Of two measures with the same times, DevTools puts the first on top.
  const entries: Omit<SentSpan, 'id'>[] = [...request.spans].sort((a, b) => a.id - b.id);
  if (request.isOver) entries.unshift(requestEntry(request));
  // `writeEntry` goes by the clock that was read last.
  now();
  offTheClock(() => entries.forEach((entry) => draw(entry, offset)));
}

function requestEntry(request: SentRequest): Omit<SentSpan, 'id'> {
  const { method, path, status = 0, start, end = start, dropped, unfinished } = request;
  const props: Props = [['status', String(status)]];
  if (dropped) props.push(['spans left out', String(dropped)]);
  if (unfinished) props.push(['spans unfinished', String(unfinished)]);
  const name = `${method} ${path}${dropped || unfinished ? ' (partial)' : ''}`;
  const color = status >= 500 ? 'error' : 'secondary-light';
  return { name, start, end, track: 'Requests', color, tooltip: undefined, props };
}

function draw(entry: Omit<SentSpan, 'id'>, offset: number): void {
  const { track, color, tooltip, props } = entry;
  const devtools = {
    dataType: 'track-entry',
    track,
    trackGroup: GROUP,
    color,
    ...(tooltip && { tooltipText: tooltip }),
    ...(props && { properties: props }),
  };
  const start = atLeastZero(entry.start + offset);
  // DevTools leaves out a measure of no length.
  const end = Math.max(entry.end + offset, start + 0.002);
  writeEntry('measure', entryName(entry.name), { start, end, detail: { devtools } });
}

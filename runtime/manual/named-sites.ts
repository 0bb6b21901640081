import type { Site, SiteRecord } from '../core/model.js';
import { createSite, statsFor } from '../core/sites.js';
import { state } from '../core/state.js';
import { toText } from '../core/text.js';
import type { TraceOptions } from '../core/types.js';

const MAX_NAMED_ROWS = 2000;
const OVERFLOW_ROW = '(other names)';
const MAX_TOOLTIP_LENGTH = 1000;

/** A site for a name that the running program chose. Options may differ from call to call. */
export function namedSite(name: unknown, options?: TraceOptions, defaultTrack?: string): Site {
  const record = toRecord(name, options);
  const rows = state.namedStats;
  const row = rows.size < MAX_NAMED_ROWS || rows.has(record.name) ? record.name : OVERFLOW_ROW;
  return createSite(record, statsFor(rows, row, { name: row }), defaultTrack);
}

/** Copies the options as text and numbers, so that nothing of the caller's is held. */
export function toRecord(name: unknown, options?: TraceOptions): SiteRecord {
  const record: SiteRecord = { name: toText(name), direct: true };
  try {
    const { track, group, color, tooltip, min, sample } = options ?? {};
    if (track) record.track = toText(track);
    if (group) record.group = toText(group);
    if (typeof color === 'string') record.color = color;
    if (tooltip) record.tooltip = toText(tooltip, MAX_TOOLTIP_LENGTH);
    if (typeof min === 'number' && min > 0) record.min = min;
    if (typeof sample === 'number' && sample >= 0) record.sample = sample;
    if (options?.await) record.await = true;
  } catch {
    // Unreadable options must not break the call that they describe.
  }
  return record;
}

import { inBrowser } from './browser.js';
import type { Site, SiteRecord, Stats } from './model.js';
import { shownTrack } from './shown-names.js';
import { ensureState, state } from './state.js';

/** Keyed by position, so a module that is evaluated again (hot reload) keeps its rows. */
export function site(record: SiteRecord, defaultTrack?: string): Site {
  ensureState();
  const key = [record.file, record.line, record.column, record.name].join();
  return createSite(record, statsFor(state.stats, key, record), defaultTrack);
}

export function createSite(record: SiteRecord, stats: Stats, defaultTrack = 'Functions'): Site {
  return {
    record,
    stats,
    track: record.track ?? defaultTrack,
    shownTrack: record.track ? shownTrack(record.track) : defaultTrack,
    group: record.group ?? 'tracemark',
    color: record.color ?? 'primary',
    min: record.min ?? 0,
    sample: record.sample ?? 1,
    needsDetail:
      inBrowser() ||
      defaultTrack !== 'Functions' ||
      !!(record.track || record.group || record.color || record.tooltip),
    spare: undefined,
    withholds: undefined,
  };
}

export function statsFor(rows: Map<string, Stats>, key: string, record: SiteRecord): Stats {
  if (!rows.has(key)) rows.set(key, emptyStats(record));
  return rows.get(key)!;
}

export function emptyStats({
  name,
  file,
  line,
}: Pick<SiteRecord | Stats, 'name' | 'file' | 'line'>): Stats {
  return {
    name,
    file,
    line,
    count: 0,
    errors: 0,
    total: 0,
    self: 0,
    busy: 0,
    min: Infinity,
    max: 0,
    histogram: undefined,
    estimated: false,
    returnsPromise: false,
    warned: false,
    node: undefined,
  };
}

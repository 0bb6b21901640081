import { inBrowser } from './browser.js';
import type { Site, SiteRecord, Stats } from './model.js';
import { shownName, shownTrack } from './shown-names.js';
import { ensureState, state } from './state.js';

export function site(record: SiteRecord, defaultTrack?: string): Site {
  return createSite(record, rowAt(record), defaultTrack);
}

/** For a name that the compiler has found to be none that DevTools reserves, at any call. */
export function fixedSite(record: SiteRecord): Site {
  return bareSite(record, rowAt(record));
}

export function createSite(record: SiteRecord, stats: Stats, defaultTrack?: string): Site {
  const created = bareSite(record, stats, defaultTrack);
  if (inBrowser()) created.showName = shownName;
  if (defaultTrack && defaultTrack !== 'Functions') created.needsDetail = true;
  return created;
}

/** Keyed by position, so a module that is evaluated again (hot reload) keeps its rows. */
function rowAt(record: SiteRecord): Stats {
  ensureState();
  return statsFor(
    state.stats,
    [record.file, record.line, record.column, record.name].join(),
    record,
  );
}

function bareSite(record: SiteRecord, stats: Stats, defaultTrack = 'Functions'): Site {
  return {
    record,
    stats,
    track: record.track ?? defaultTrack,
    shownTrack: record.track ? shownTrack(record.track) : defaultTrack,
    group: record.group ?? 'tracemark',
    color: record.color ?? 'primary',
    min: record.min ?? 0,
    sample: record.sample ?? 1,
    needsDetail: inBrowser() || !!(record.track || record.group || record.color || record.tooltip),
    showName: undefined,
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

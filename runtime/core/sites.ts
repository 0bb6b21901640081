import { inBrowser } from './browser.js';
import type { CallNode } from './call-tree.js';
import { addToHistogram, createHistogram, type Histogram } from './histogram.js';
import { shownTrack } from './shown-names.js';
import type { Span } from './spans.js';
import { ensureState, state } from './state.js';
import type { TraceOptions } from './types.js';

/** What a compiler writes for one traced function or element. */
export interface SiteRecord extends Omit<TraceOptions, 'props' | 'keep'> {
  name: string;
  file?: string;
  line?: number;
  column?: number;
  /** The text around the holes of a dynamic name. */
  template?: string[];
  /** The names of the props. */
  labels?: string[];
  /** Annotated by itself, so a returned promise that goes untimed is worth a warning. */
  direct?: boolean;
}

/** One row of the summary. */
export interface Stats {
  name: string;
  file: string | undefined;
  line: number | undefined;
  count: number;
  errors: number;
  total: number;
  self: number;
  min: number;
  max: number;
  histogram: Histogram | undefined;
  warned: boolean;
  /** The call tree node of the latest call, which the next call most likely shares. */
  node: CallNode | undefined;
}

/** A record in one fixed shape, which keeps the hot path monomorphic. */
export interface Site {
  record: SiteRecord;
  stats: Stats;
  track: string;
  /** As DevTools gets it. */
  shownTrack: string;
  group: string;
  color: string;
  min: number;
  sample: number;
  /** Cloning the DevTools payload is dear, and outside browsers no one reads its defaults. */
  needsDetail: boolean;
  /** A finished span that nothing refers to. Using it again spares a call all allocation. */
  spare: Span | undefined;
}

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
    min: Infinity,
    max: 0,
    histogram: undefined,
    warned: false,
    node: undefined,
  };
}

export function countSpan({ site: { stats }, node, duration, self, error }: Span): void {
  stats.count++;
  stats.total += duration;
  stats.self += self;
  if (error) stats.errors++;
  if (duration < stats.min) stats.min = duration;
  if (duration > stats.max) stats.max = duration;
  addToHistogram((stats.histogram ??= createHistogram()), duration);
  node.count++;
  node.total += duration;
  node.self += self;
}

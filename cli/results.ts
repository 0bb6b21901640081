// What the command knows of a recording, whichever way it came by it.
import type { SummaryRow } from '../runtime/core/types.js';
import type { TreeNode } from '../runtime/summary/tree.js';
import type { TraceFile } from '../runtime/trace-file/record.js';

/** The calls of one site that were still open when their process or thread ended. */
export interface Unfinished {
  name: string;
  file: string | undefined;
  line: number | undefined;
  count: number;
  /** For how long the oldest had been open, in milliseconds. */
  longest: number;
}

/** The requests of one method and path. Times are milliseconds. */
export interface RequestRow {
  name: string;
  count: number;
  total: number;
  max: number;
}

/** Milliseconds of one site. */
export interface SiteTime extends Pick<SummaryRow, 'name' | 'file' | 'line'> {
  time: number;
}

/** What `run --runs` notes beside each run, by which `compare` judges the machine. */
export interface SeriesFacts {
  /** Milliseconds since 1970. */
  began: number;
  /** The milliseconds that a fixed piece of work took, just before and after the run. */
  yardstick: number;
}

/** What `run` adds to the metadata of `record()`. */
export interface RunFacts {
  requests: RequestRow[];
  unfinished: Unfinished[];
  /** The processes and threads whose last calls may be missing. */
  incomplete: string[];
  series?: SeriesFacts;
  /** The parts of each site's `self` in which it was kept from the CPU. Under `--runs`, on Linux. */
  holdUps?: SiteTime[];
  /** The lower quartile of each site's calls. */
  quartiles?: SiteTime[];
}

export interface RunFile extends TraceFile {
  metadata: TraceFile['metadata'] & RunFacts;
}

export interface Results extends RunFacts {
  /** Where the figures come from: the runtime's count of every call, or the file's entries. */
  basis: 'calls' | 'spans' | 'devtools';
  /** `run` made it, and not a build with one of the plugins. */
  isOfRun: boolean;
  rows: SummaryRow[];
  tree: TreeNode;
  spans: number;
  dropped: number;
}

export function resultsOf({ metadata }: Pick<RunFile, 'metadata'>): Results {
  const { summary, tree, spans, dropped, requests, unfinished, incomplete } = metadata;
  return {
    basis: 'calls',
    isOfRun: true,
    rows: summary,
    tree,
    spans,
    dropped,
    requests,
    unfinished,
    incomplete,
  };
}

export function isEmpty({ rows, unfinished, incomplete }: Omit<Results, 'tree'>): boolean {
  return !rows.length && !unfinished.length && !incomplete.length;
}

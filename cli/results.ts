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

/** What `run` adds to the metadata of `record()`. */
export interface RunFacts {
  requests: RequestRow[];
  unfinished: Unfinished[];
  /** The processes and threads whose last calls may be missing. */
  incomplete: string[];
}

export interface RunFile extends TraceFile {
  metadata: TraceFile['metadata'] & RunFacts;
}

export interface Results extends RunFacts {
  /** Where the figures come from: the runtime's count of every call, or the file's entries. */
  basis: 'calls' | 'spans' | 'devtools';
  rows: SummaryRow[];
  tree: TreeNode;
  spans: number;
  dropped: number;
}

export function resultsOf({ metadata }: Pick<RunFile, 'metadata'>): Results {
  const { summary, tree, spans, dropped, requests, unfinished, incomplete } = metadata;
  return { basis: 'calls', rows: summary, tree, spans, dropped, requests, unfinished, incomplete };
}

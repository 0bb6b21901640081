import type { SummaryRow } from '../../core/types.js';
import type { TreeNode } from '../../summary/tree.js';

export const FIELDS = [
  'count',
  'errors',
  'total',
  'self',
  'busy',
  'mean',
  'max',
  'p50',
  'p95',
  'p99',
] as const;

export type Field = (typeof FIELDS)[number];

/** Upper limits. All but `count` and `errors` are milliseconds. */
export type Limits = Partial<Record<Field, number>>;

/** By name, or by `file#name` where names repeat. */
export type Budget = Record<string, Limits>;

export interface Place {
  name: string;
  file?: string | undefined;
  line?: number | undefined;
}

export interface Calls extends Place {
  count: number;
}

/** The calls of a site whose dynamic name came out as `name`. */
export interface FilledRow extends SummaryRow {
  written: string;
}

/** What a budget is checked against. */
export interface Evidence {
  rows: SummaryRow[];
  tree: TreeNode;
  /** Sentences that say why calls may be missing from the rows. With any, no budget passes. */
  gaps: string[];
  /** Calls that had begun, and not ended. They add to `count`. */
  unfinished?: Calls[];
  /** Their process lives on, so they may yet make more calls. */
  isStillRunning?: boolean;
  /** Left out where dynamic names were not counted, or not all of them. */
  filled?: FilledRow[];
  /** Sites that are known to be traced, whether or not they ran. */
  known?: Place[];
  /** Calls that were made meanwhile, by other work. */
  others?: Calls[];
  /** What faked the clock or the timers. Limits on time then fail. */
  fakeTime?: string;
  /** Sentences on why there may be no rows at all, in place of the general ones. */
  whyEmpty?: string;
  /** A sentence on code that ran out of sight. A key with no span then fails, whatever its `count`. */
  unseen?: string;
}

export interface Caller {
  count: number;
  /** From the direct caller outwards. Empty for calls that no traced call made. */
  path: Place[];
}

export interface Failure {
  /**
   * `over`: a figure is above its limit. `unmatched`: the key names no span. `ambiguous`: it names
   * sites of several files. `unknown`: the figure cannot be told. `incomplete`: calls may be missing.
   */
  kind: 'over' | 'unmatched' | 'ambiguous' | 'unknown' | 'incomplete';
  /** Missing for `incomplete`, which concerns the whole budget. */
  key?: string;
  sites: Place[];
  field?: Field;
  limit?: number;
  actual?: number;
  /** `actual` comes from a sample of the calls. */
  estimated?: boolean;
  /** For `over`, the most calls first. */
  callers?: Caller[];
  /** All of the above as text that is safe to print. It may have several lines. */
  message: string;
}

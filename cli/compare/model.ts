// A comparison, as `--format json` prints it. Times are milliseconds.
import type { Results } from '../results.js';

export type Pair<T> = [before: T, after: T];

export function both<T, U>([before, after]: Pair<T>, change: (item: T) => U): Pair<U> {
  return [change(before), change(after)];
}

export interface Place {
  name: string;
  file: string | undefined;
  line: number | undefined;
  /** How many sites of this name the file has. They are added up. */
  sites: number;
}

export interface Unsure {
  /** Adjusted for the number of tests. Missing where none was made. */
  p?: number;
  /** On each side, to settle an `unsure`. Missing if no number of runs within reach would. */
  runsNeeded?: number;
}

export interface CountRange {
  median: number;
  min: number;
  max: number;
}

export interface CountChange extends Place, Unsure {
  figure: 'count' | 'errors';
  before: CountRange;
  after: CountRange;
  /** It varies among the runs of one side. */
  noisy: boolean;
  verdict: 'more' | 'fewer' | 'unsure';
}

export interface Time {
  value: number;
  estimated: boolean;
  returnsPromise: boolean;
}

export interface TimeChange extends Place, Unsure {
  /** The one that the verdict rests on. */
  figure: 'self' | 'p25' | 'p50' | 'total';
  /** The time in which it was kept from the CPU is taken off. */
  lessHoldUps: boolean;
  before: Time;
  after: Time;
  /** As a fraction, net of the machine's part. */
  change: number;
  /** `shared`: it moved as all did, for a cause that is not known. */
  verdict: 'slower' | 'faster' | 'unsure' | 'shared' | 'same';
}

/** It is the time of one call, and not a sum over a run. */
export const isOfOneCall = (figure: TimeChange['figure']) => figure === 'p25' || figure === 'p50';

export interface LoneSite extends Place {
  count: number;
  total: Time;
}

/** A change that most sites share. */
export interface Shift {
  /** As fractions. */
  change: number;
  yardstick: number | undefined;
  cause: 'code' | 'machine' | 'unknown';
}

export interface SideFacts {
  path: string;
  runs: number;
  /** The least exact among its runs. */
  basis: Results['basis'];
  /** How many of its runs have lost calls, so that their figures are lower bounds. */
  partial: number;
  skipped: string[];
}

export interface Comparison {
  before: SideFacts;
  after: SideFacts;
  /** The sides were run in turns, so the machine's drift fell on both. */
  inTurns: boolean;
  /** How many sites are on both sides. */
  matched: number;
  counts: CountChange[];
  added: LoneSite[];
  removed: LoneSite[];
  /** Files that were matched by the ends of their paths. */
  moved: { before: string; after: string }[];
  /** Of each site that is large enough to matter, the largest change first. */
  times: TimeChange[];
  shift: Shift | undefined;
  /** Set where a side has too few runs for any time to be judged. */
  runsNeeded: number | undefined;
}

export type Gate = 'count' | 'time';

export function regressionsIn({ counts, times, shift }: Comparison): Record<Gate, boolean> {
  return {
    count: counts.some(({ verdict }) => verdict === 'more'),
    time:
      times.some(({ verdict }) => verdict === 'slower') ||
      (shift?.cause === 'code' && shift.change > 0),
  };
}

export function fails(comparison: Comparison, gate: Gate | undefined): boolean {
  const { count, time } = regressionsIn(comparison);
  return !!gate && (count || (gate === 'time' && time));
}

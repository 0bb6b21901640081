import type { CallNode, Site, Span, Stats, Throttle } from '../core/model.js';

/**
 * 0, in the form in which the engine keeps fractions. A field that began as a whole number would
 * change its object's shape later, and undo the optimisation of every function that uses one.
 */
export const NO_TIME = -0;

/** Two readings that lie further apart than this have something slow between them. */
export const CHECK_MS = 1.2;

/** What compiled code holds for a site that may be throttled. Times are milliseconds. */
export interface Gate {
  /**
   * Each call takes one off, and goes untimed if that leaves it above `books.floor`. Compiled code
   * does that itself, so these three names must stay.
   */
  left: number;
  books: Books;
  /** What `left` was last set to. Both rest at 1. */
  granted: number;
  site: Site;
  /** A twin of `site`, for the spans that stand for a sample. */
  sampleSite: Site | undefined;
  throttled: boolean;
  /** Its spans can outlast its calls, so each is timed, and only their delivery is thinned. */
  waits: boolean;
  thinned: boolean;
  /** Has been seen as the callee of another throttled site. */
  nested: boolean;

  /** The trial: a run of timed calls, which decides whether it is tiny and hot. */
  trialCalls: number;
  trialStart: number;
  trialFirstId: number;
  trialBusy: number;
  /** By how much its calls have stayed under the limit of a tiny call. Slow ones leave a debt. */
  credit: number;

  /** Is in `books.active`, and `tally` is that of the running span. */
  active: boolean;
  tally: Tally | undefined;
  /** Since it was throttled. */
  calls: number;
  samples: number;
  /** The mean number of calls from one sample to the next. */
  interval: number;
  untilSample: number;
  /** The value of `calls` from which a sample becomes a span again. */
  nextShown: number;
  checkedAt: number;
  /** Samples in a row that were not tiny, and when the last of them ended. */
  streak: number;
  streakEnd: number;
  meanSelf: number;
  meanInner: number;
  meanCallees: number;
  /** The sums of its weighted samples. */
  sumSelf: number;
  sumInner: number;
  /** How many of its last thousand samples or so were slow. */
  oddSamples: number;
  /** How many samples have come since one had a slow own time. */
  sinceSlow: number;
}

/** The untimed calls of one site for one payer. `inner` is the time in traced callees. */
export interface Tally {
  payer: Payer;
  node: CallNode;
  calls: number;
  /** How many calls its samples stand for, and their times, each multiplied by its weight. */
  weight: number;
  self: number;
  inner: number;
  /** Times that were too unusual to stand for other calls. */
  oddSelf: number;
  oddInner: number;
  /** The own time of all its calls, as the payer was last told. */
  estimate: number;
  /** The payer's own code, from the end of such a call to the next call: see gaps.ts. */
  gaps: number;
  gapSum: number;
  gapSquares: number;
  longestGap: number;
}

/** The timed calls of one tree node. Untimed calls run on their time, so they give some up. */
export interface Payer {
  node: CallNode | undefined;
  tallies: Map<Gate, Tally>;
  paid: number;
  /** The sum of its tallies' estimates. */
  estimate: number;
  /** Its own time with that of the untimed calls, and two parts of that: see `Books` and pauses.ts. */
  time: number;
  unsure: number;
  lumps: number[] | undefined;
  /** What has been added to `estimate`: for its errors, and for pauses. */
  correction: number;
  pauses: number;
  /** How often in a row its gaps have told of too few of its calls. */
  misses: number;
  hasNewGaps: boolean;
  hasNewLumps: boolean;
}

/** The lumps of one size that were seen where they fell. */
export interface Sightings {
  /** Those in calls, where the lump before was elsewhere. */
  pauses: number;
  /** All those in bursts. */
  inCalls: number;
  inGaps: number;
}

/** A call of a throttled site that reads the clock. It is no span, and never a parent. */
export interface Sample {
  gate: Gate;
  tally: Tally;
  /** How many calls it stands for. 0 if it only marks its caller's own time or a gap, and -1 for a rehearsal. */
  weight: number;
  below: Sample | undefined;
  /** `state.current` when it began. While another span runs, the time is not its own. */
  within: Span | undefined;
  /** `books.since` when it began, which changes if a span runs inside it. */
  stretch: number;
  start: number;
  end: number;
  overhead: number;
  /** When its own code last began to run, less `state.overhead`. */
  since: number;
  self: number;
  /** Its time in traced callees, once it has ended. */
  inner: number;
  callees: number;
  /** As in a span. */
  value: unknown;
  error: boolean;
}

export interface Books extends Throttle {
  /** 0, or out of reach while a sample's own code or a gap runs, so that the next call is noticed. */
  floor: number;
  throttled: Set<Gate>;
  /** The gates that have been called since the running span last changed. */
  active: Gate[];
  /** By node, or by row for calls that the tree has no room for. `undefined` is the root. */
  payers: Map<CallNode | Stats | undefined, Payer>;
  /** That of the running span, once it has been looked up. */
  payer: Payer | undefined;
  /** When the running span last changed, less `state.overhead`. */
  since: number;
  /** The latest reading of the clock. */
  time: number;
  /** That reading was the change of span. Own work gathers there, and no gap sees it. */
  atEdge: boolean;
  /** Since that change, the time that may be own work: what lies next to it, and very long lumps. */
  unsure: number;
  /** The time of the calls that could have shown a pause, and the lumps that were seen, by size. */
  watched: number;
  sightings: Sightings[];
  /** Where the latest lump was seen. `null` is a gap. */
  lastHeldUp: Gate | null | undefined;
  /** The tally of the call that the gap being timed follows. */
  gapAfter: Tally | undefined;
  gapsLeft: number;
  /** When the latest burst began, and when the latest lump ended. */
  burstAt: number;
  lumpAt: number;
  sample: Sample | undefined;
  /** Samples that have ended, linked by `below`. */
  spare: Sample | undefined;
  /** What one reading costs, from how many trials, and the smallest step that the clock has made. */
  clockCost: number;
  clockTrials: number;
  clockStep: number;
  /** What lies between two readings besides the program: one of them, and our steps to and from it. */
  stretchCost: number;
  random: number;
}

// The runtime's own data. The shapes refer to one another, so they stand together, below all code.
import type { Histogram } from './histogram.js';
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
  busy: number;
  min: number;
  max: number;
  histogram: Histogram | undefined;
  /** Some of its calls were counted but not timed. */
  estimated: boolean;
  returnsPromise: boolean;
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
  /** Gives a name as DevTools gets it, where that may differ. */
  showName: ((name: string) => string) | undefined;
  /** A finished span that nothing refers to. Using it again spares a call all allocation. */
  spare: Span | undefined;
  /** Sees each span once it is counted. True keeps it from the timeline and the listeners. */
  withholds: ((span: Span) => boolean) | undefined;
}

/** The calls of one site that came by one path from a root. */
export interface CallNode {
  parent: CallNode | undefined;
  children: Map<Stats, CallNode> | undefined;
  /** The root that this node was made under; `reset()` starts a new one. */
  root: CallNode | undefined;
  depth: number;
  count: number;
  total: number;
  self: number;
  /** Holds calls that were not timed, made at any depth below `parent` with no timed call between. */
  estimated: boolean;
  /** Has children that the limits left out. */
  cut: boolean;
}

export type Props = [label: string, text: string][];

/** One call. Compiled code holds `undefined` in its place while tracing is disabled. */
export interface Span {
  site: Site;
  node: CallNode;
  id: number;
  parentId: number | null;
  /** Dropped on delivery, so that an endless chain of calls can be collected. */
  parent: Span | undefined;
  /** The span that was running when this one began or resumed. */
  below: Span | undefined;
  name: string;
  props: Props | undefined;
  error: boolean;
  running: boolean;
  /** Began inside a listener or a path's getter: it is followed but never reported. */
  muted: boolean;
  /** Goes on the timeline, given its `min` and `sample`. */
  drawn: boolean;
  openChildren: number;
  /** How often it has suspended. */
  waits: number;
  /** The span that it is under way for: its parent, or whoever asked a generator for a value. */
  waiter: Span | undefined;
  /** How many spans have this one as their `waiter`. */
  awaited: number;
  /** It has handed over a promise, so its waiter waits on until `awaited` is 0. */
  relays: boolean;
  /** Shares its own time with the spans that were opened by hand inside it. */
  ledger: Ledger | undefined;
  start: number;
  /** When it last began, suspended or resumed; in the end, when it finished. */
  end: number;
  /** `state.overhead` and `state.claimed` when it last began or resumed. */
  overhead: number;
  claimed: number;
  /** Since when it has waited for nothing traced. `Infinity` while it runs, and at a `yield`. */
  idleSince: number;
  duration: number;
  busy: number;
  self: number;
  /** What the function is about to return, held only until it does. */
  value: unknown;
  /** Belongs to whoever set `state.readContext`. */
  context: unknown;
}

/** What one hand-opened span has been given. */
export interface Share {
  /** Missing once the span has outlived it. From `since` on, all time is then the span's own. */
  ledger: Ledger | undefined;
  since: number;
  self: number;
  /** `waits` of the call around it, and `state.overhead`, when it was opened. */
  waits: number | undefined;
  overhead: number;
  earlier: Share | undefined;
  later: Share | undefined;
}

export interface Ledger {
  /** Missing for code outside any traced call, which has a ledger until it yields. */
  owner: Span | undefined;
  latest: Share | undefined;
  /** The owner's own time when it was last given out. */
  given: number;
  /** A method, so that only a program that opens spans by hand carries this file. */
  close(time: number): void;
}

/** Methods, so that only a program with throttled sites carries their code. */
export interface Throttle {
  /** Books the untimed calls so far. Whoever reads rows or the tree calls this first. */
  settle(): void;
  /** Called before the running span changes, and before `state.claimed` is read. */
  handOver(time?: number): void;
  /** Has every site timed in full again. */
  restart(): void;
}

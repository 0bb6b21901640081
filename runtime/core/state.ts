import type { CallNode, Ledger, Span, Stats, Throttle } from './model.js';
import type { Output } from './types.js';

export type EntryType = 'measure' | 'mark';

export interface State {
  enabled: boolean;
  output: Output;
  marks: boolean;
  limit: number;
  /** Draws a span in place of a plain measure. */
  draw: ((span: Span, start: number, end: number, color: string) => void) | undefined;
  /** The innermost span whose code is running now. */
  current: Span | undefined;
  clock: Performance | undefined;
  lastId: number;
  openSpans: number;
  /** Milliseconds spent on tracemark's own slow work while a span was open. */
  overhead: number;
  /**
   * Milliseconds of running that are some span's `self`. What it grows by while code runs is the
   * time of the traced code inside.
   */
  claimed: number;
  /** Told for how long a span ran with no other below it. */
  onOutermostRun: ((elapsed: number) => void) | undefined;
  /** Called as `reset()` begins, while the rows are still whole. */
  beforeReset?: Set<() => void>;
  /** There once a site that may be throttled has been called. */
  throttle: Throttle | undefined;
  /** While above 0, no site is throttled or thinned. Whoever raises it calls `throttle.restart()`. */
  exact: number;
  /** Timed calls of sites that `auto` chose, in builds without `throttle`. */
  autoCalls?: number;
  /** For spans that are opened by hand outside any traced call. */
  ledger: Ledger | undefined;
  /** Belongs to `react/walk.ts`. */
  walks: unknown;
  /** Finished spans that wait for the timeline and the listeners. */
  queue: Span[];
  /** Replaced, never changed in place, so a listener may subscribe or stop during delivery. */
  listeners: readonly ((span: Span) => void)[];
  /** Gives the `context` of each span that begins. Its `parent` is set by then, but not its times. */
  readContext: ((span: Span) => unknown) | undefined;
  stats: Map<string, Stats>;
  /** Sites of `measure`, `start` and markers, whose names only the running program knows. */
  namedStats: Map<string, Stats>;
  tree?: CallNode;
  treeSize: number;
  /** What tracemark has in the timeline buffer. */
  entryCount: number;
  names: Record<EntryType, Set<string>>;
  nameLimit: number;
}

export let state: State = /* @__PURE__ */ sharedState();

/** In an import cycle a hoisted function can run before this module's body has. */
export function ensureState(): void {
  state ||= sharedState();
}

/** Every copy of the runtime in a realm finds the same state. A new layout needs a new key. */
function sharedState(): State {
  const key = Symbol.for('tracemark.state.8');
  const value: State = {
    enabled: true,
    output: 'measure',
    marks: false,
    limit: 10_000,
    draw: undefined,
    current: undefined,
    clock: undefined,
    lastId: 0,
    openSpans: 0,
    overhead: 0,
    claimed: 0,
    onOutermostRun: undefined,
    throttle: undefined,
    exact: 0,
    ledger: undefined,
    walks: undefined,
    queue: [],
    listeners: [],
    readContext: undefined,
    stats: new Map(),
    namedStats: new Map(),
    treeSize: 0,
    entryCount: 0,
    names: { measure: new Set(), mark: new Set() },
    nameLimit: Infinity,
  };
  // A hardened program closes its global object to new properties, and may close more than that.
  const homes = [() => globalThis, () => Symbol, () => console, () => globalThis.performance];
  for (const find of homes) {
    const home = Object(find()) as { [key]?: State };
    if (home[key] || Reflect.defineProperty(home, key, { value, configurable: true })) {
      return home[key] ?? value;
    }
  }
  return value;
}

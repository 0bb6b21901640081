/** The ten colours of the DevTools palette. */
export type Color =
  | 'primary'
  | 'primary-light'
  | 'primary-dark'
  | 'secondary'
  | 'secondary-light'
  | 'secondary-dark'
  | 'tertiary'
  | 'tertiary-light'
  | 'tertiary-dark'
  | 'error';

/** The options of one annotation: the same in comments, decorators and calls. */
export interface TraceOptions {
  /** The entry's name. */
  name?: string;
  /** The DevTools custom track. */
  track?: string;
  /** The DevTools track group. */
  group?: string;
  /** A call that throws is drawn in `error`, whatever this says. */
  color?: Color;
  /** The DevTools tooltip. */
  tooltip?: string;
  /** Shown in the details pane, each value as short text. */
  props?: Record<string, unknown>;
  /** Keeps calls shorter than this many milliseconds off the timeline. They still count. */
  min?: number;
  /** The share of calls put on the timeline, 0 to 1. All still count. */
  sample?: number;
  /** Times a plain function until the promise that it returns settles. */
  await?: boolean;
  /** Stays in production builds. It must be written as a literal `true`. */
  keep?: boolean;
}

export type Output = 'measure' | 'timestamp' | 'none';

export interface Configuration {
  /** `false` makes every traced call run untimed. */
  enabled?: boolean;
  /** How spans reach the timeline. */
  output?: Output;
  /** Adds `start NAME` and `end NAME` marks to each measure. */
  marks?: boolean;
  /** The most entries that tracemark leaves in the timeline buffer. */
  limit?: number;
}

/** Times are milliseconds on the clock of `performance.now()`. */
export interface FinishedSpan {
  id: number;
  /** `null` for a span that began outside any other. */
  parentId: number | null;
  name: string;
  start: number;
  duration: number;
  /** The part of `duration` in which it was not suspended, or an element's subtree rendered. */
  busy: number;
  error: boolean;
  props: Record<string, string> | undefined;
  track: string;
  file: string | undefined;
  line: number | undefined;
}

/** Times are milliseconds. */
export interface SummaryRow {
  name: string;
  count: number;
  errors: number;
  total: number;
  /** The part of `total` spent in its own code and its own waits, not in other spans. */
  self: number;
  /** The part of `total` in which it was not suspended. */
  busy: number;
  mean: number;
  min: number;
  max: number;
  p50: number;
  p95: number;
  p99: number;
  /** Its times come from a sample of its calls. `count` and `errors` are exact all the same. */
  estimated: boolean;
  /** It returned a promise, and was timed only until it did. */
  returnsPromise: boolean;
  file: string | undefined;
  line: number | undefined;
}

// How the command and its agents talk: through files in one folder, as a process that is ending
// can still write, and what it wrote outlives it.
import type { Props, SiteRecord } from '../../runtime/core/model.js';
import type { Figures } from '../../runtime/trace-file/figures.js';
import type { RequestRow, SiteTime, Unfinished } from '../results.js';

export const FOLDER_VARIABLE = 'TRACEMARK_RUN';

/** Set under `--runs`, where steady times matter more than a quick start. */
export const SERIES_VARIABLE = 'TRACEMARK_SERIES';

/** The most spans in the trace file. */
export const MAX_SPANS = 50_000;

/** Those that end a process which has no handler, and that people and tools send to do so. */
export const SIGNALS: NodeJS.Signals[] =
  process.platform === 'win32'
    ? ['SIGINT', 'SIGBREAK']
    : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];

/** Exists once any Node process has loaded the agent. */
export const STARTED_FILE = 'started';

/** Exists once a handler of that process has been called for that signal. */
export const handledFile = (pid: number, signal: NodeJS.Signals) => `${pid}.${signal}`;

/** Alone in a folder, so that agents which watch it are not woken by each other. */
export const NOTICE_FILE = 'notices/signal';

/** The command has had a signal. */
export interface Notice {
  signal: NodeJS.Signals;
  /** The one process that it was passed to. Missing if the whole group got it. */
  pid?: number;
  /** On the machine's clock. */
  time: number;
}

/** The endings of a thread's files. */
export const FILES = {
  state: '.state',
  /** A line of JSON for each `Batch`. When full, it replaces `olderSpans`. */
  spans: '.spans',
  olderSpans: '.older',
  /** Exists while a worker has calls that it has not saved. */
  unsaved: '.unsaved',
};

/** Times are microseconds on the thread's own clock, and `busy` is milliseconds. */
export type SavedSpan = [
  id: number,
  parentId: number | null,
  site: number,
  name: string,
  start: number,
  end: number,
  busy: number,
  error: boolean,
  props: Props | null,
];

export interface Batch {
  sites: SiteRecord[];
  spans: SavedSpan[];
}

export interface ThreadState {
  pid: number;
  threadId: number;
  script: string;
  /** The thread's time 0 on the machine's clock. */
  origin: number;
  /** When its first span began, on that clock too. */
  began: number;
  /** It saved this as it ended. */
  ended: boolean;
  figures: Figures;
  requests: RequestRow[];
  /** How many spans it meant for the file. */
  spans: number;
  open: Batch;
  /** Open calls past the limit, which are only counted. */
  moreOpen: Unfinished[];
  holdUps: SiteTime[] | undefined;
}

/** Milliseconds on a clock that all processes share, and that nobody sets. */
export function machineTime(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

export const REQUESTS_TRACK = 'Requests';

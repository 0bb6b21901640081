// How a page gets the spans of its requests. A response's head leaves before its last span ends, so
// it holds only a ticket, `Server-Timing: tracemark;desc=SERVER.ID`. The page then asks for the
// spans with `GET <that request's path>/__tracemark`, which takes the same way through any proxy.
import type { Props } from '../core/model.js';

export const TIMING_NAME = 'tracemark';
export const PATH_END = '/__tracemark';

/** Holds `SERVER ID.FROM ID.FROM …`, where `FROM` counts the spans that the page has already. */
export const QUESTION_HEADER = 'x-tracemark';
export const MAX_IDS = 50;

/** Times are on the server's clock of spans. */
export interface SentSpan {
  id: number;
  name: string;
  start: number;
  end: number;
  track: string;
  color: string;
  tooltip: string | undefined;
  props: Props | undefined;
}

export interface SentRequest {
  method: string;
  path: string;
  status: number | undefined;
  start: number;
  headSent: number;
  end: number | undefined;
  spans: SentSpan[];
  /** Spans that were past the limits. */
  dropped: number;
  /** Spans that had not finished when the server stopped waiting. */
  unfinished: number;
  /** No more spans will come. */
  isOver: boolean;
}

export interface Answer {
  /** The clock of spans and the wall clock, read together. */
  now: number;
  date: number;
  /** In the order asked. `null` for an id that is unknown, or whose request made no span. */
  requests: (SentRequest | null)[];
}

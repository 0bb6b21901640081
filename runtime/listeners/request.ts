import type { Span } from '../core/model.js';
import { contextOf } from './contexts.js';

/** One object for each request, filled in as it goes. Times are on the clock of the spans. */
export interface ServedRequest {
  method: string;
  /** Without the query string. It is the client's text, so escape it before printing. */
  path: string;
  start: number;
  /** Set when the response closes. */
  end: number | undefined;
  /** Set with `end`, unless the client left before the head was sent. */
  status: number | undefined;
  /** The connection closed before the response was whole. */
  aborted: boolean;
}

/** For a listener, while `traceRequests` is on: the request that caused the span, if any did. */
export function requestOf(span: Span): ServedRequest | undefined {
  return (contextOf(span, 'request') as { request: ServedRequest } | undefined)?.request;
}

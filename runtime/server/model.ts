import type { Stats } from '../core/model.js';
import type { ServedRequest } from '../listeners/request.js';
import type { SentSpan } from '../listeners/span-exchange.js';

export interface Settings {
  log: boolean;
  browser: boolean;
}

export interface TracedRequest extends ServedRequest {
  log: boolean;
  /** Set if its spans are for a browser. */
  parcel: Parcel | undefined;
  root: Branch | undefined;
  branches: number;
  /** Finished spans that the tree had no room for. */
  unlisted: number;
  openSpans: number;
  /** It takes no more spans. */
  isOver: boolean;
}

/** The calls of one site that came by one path in one request. It is their spans' context. */
export interface Branch {
  request: TracedRequest;
  children: Map<Stats, Branch> | undefined;
  /** False for the one that stands in for all that the tree has no room for. */
  isListed: boolean;
  /** Missing at the root. */
  stats: Stats | undefined;
  name: string;
  start: number;
  count: number;
  errors: number;
  total: number;
}

/** What is kept of a request for its page. */
export interface Parcel {
  id: string;
  headSent: number | undefined;
  spans: SentSpan[];
  size: number;
  dropped: number;
}

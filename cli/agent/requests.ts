// Each request that made spans becomes a span around them, and is counted under its path.
import type { Span } from '../../runtime/core/model.js';
import { createSite, emptyStats } from '../../runtime/core/sites.js';
import { requestOf, type ServedRequest } from '../../runtime/listeners/request.js';
import type { Recorded } from '../../runtime/trace-file/trace-events.js';
import type { RequestRow } from '../results.js';
import { REQUESTS_TRACK } from './protocol.js';

/** A number, a UUID or a long hexadecimal key, as a whole part of a path. */
const ID = /\/(\d+|[\da-f-]{20,})(?=\/|$)/gi;
/** Paths hold other keys too, so there is no end of them. */
const MAX_ROWS = 1000;
const OTHER_REQUESTS = '(other requests)';

const RECORD = { name: 'request', track: REQUESTS_TRACK, color: 'secondary' } as const;
const SITE = createSite(RECORD, emptyStats(RECORD));

export class Requests {
  private readonly ids = new WeakMap<ServedRequest, number>();
  private readonly open = new Set<ServedRequest>();
  private readonly totals = new Map<string, RequestRow>();

  /** The id of the span that stands for the request of `span`. */
  idOf(span: Span): number | null {
    const request = requestOf(span);
    if (!request) return null;
    if (!this.ids.has(request)) {
      // Between the runtime's own ids, so that it takes none of them.
      this.ids.set(request, span.id - 0.5);
      this.open.add(request);
    }
    return this.ids.get(request)!;
  }

  takeEnded(): Recorded[] {
    const ended = [...this.open].filter(({ end }) => end !== undefined);
    return ended.map((request) => {
      this.open.delete(request);
      this.count(nameOf(request).replace(ID, '/:id'), request.end! - request.start);
      return this.toSpan(request, request.end!);
    });
  }

  stillOpen(now: number): Recorded[] {
    return [...this.open].map((request) => this.toSpan(request, now));
  }

  rows(): RequestRow[] {
    return [...this.totals.values()];
  }

  private count(request: string, duration: number): void {
    const name = this.totals.size < MAX_ROWS || this.totals.has(request) ? request : OTHER_REQUESTS;
    const row = this.totals.get(name) ?? { name, count: 0, total: 0, max: 0 };
    row.count++;
    row.total += duration;
    row.max = Math.max(row.max, duration);
    this.totals.set(name, row);
  }

  private toSpan(request: ServedRequest, end: number): Recorded {
    const { start, status, aborted } = request;
    const outcome = [status, aborted && 'aborted'].filter(Boolean).join(' ');
    return {
      id: this.ids.get(request)!,
      parentId: null,
      site: SITE,
      name: nameOf(request),
      props: outcome ? [['status', outcome]] : undefined,
      error: (status ?? 0) >= 500,
      busy: 0,
      start: Math.floor(start * 1000),
      end: Math.ceil(end * 1000),
    };
  }
}

function nameOf({ method, path }: ServedRequest): string {
  return `${method} ${path}`;
}

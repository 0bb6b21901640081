// Each request that made spans becomes a span around them.
import type { Span } from '../../runtime/core/model.js';
import { createSite, emptyStats } from '../../runtime/core/sites.js';
import { requestOf, type ServedRequest } from '../../runtime/listeners/request.js';
import type { Recorded } from '../../runtime/trace-file/trace-events.js';
import { REQUESTS_TRACK } from './protocol.js';

const RECORD = { name: 'request', track: REQUESTS_TRACK, color: 'secondary' } as const;
const SITE = createSite(RECORD, emptyStats(RECORD));

export class RequestSpans {
  private readonly ids = new WeakMap<ServedRequest, number>();
  private readonly open = new Set<ServedRequest>();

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
      return this.toSpan(request, request.end!);
    });
  }

  stillOpen(now: number): Recorded[] {
    return [...this.open].map((request) => this.toSpan(request, now));
  }

  private toSpan(request: ServedRequest, end: number): Recorded {
    const { method, path, start, status, aborted } = request;
    const outcome = [status, aborted && 'aborted'].filter(Boolean).join(' ');
    return {
      id: this.ids.get(request)!,
      parentId: null,
      site: SITE,
      name: `${method} ${path}`,
      props: outcome ? [['status', outcome]] : undefined,
      error: (status ?? 0) >= 500,
      busy: 0,
      start: Math.floor(start * 1000),
      end: Math.ceil(end * 1000),
    };
  }
}

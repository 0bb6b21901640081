// Keeps requests' spans until their pages ask for them, within limits of count, size and age.
import { uptime } from '../core/host.js';
import type { Span } from '../core/model.js';
import { createThinner } from '../listeners/thinning.js';
import type { TracedRequest } from './model.js';

const MAX_REQUESTS = 1000;
const MAX_AGE = 120_000;
/** Sizes are characters of text, and `SPAN_SIZE` for the rest of each span. */
const MAX_SIZE = 10_000_000;
const MAX_REQUEST_SIZE = 1_000_000;
const SPAN_SIZE = 150;
/** Callers finish last, so the end of a request's room is kept for spans that are long or on top. */
const ROOM_FOR_ANY_SPAN = 0.8 * MAX_REQUEST_SIZE;
const SWEEP_INTERVAL = 10_000;

export class Shelf {
  /** Oldest first. */
  private readonly requests = new Map<string, TracedRequest>();
  private readonly isKept = createThinner();
  private size = 0;
  private sweeper: NodeJS.Timeout | undefined;

  find(id: string): TracedRequest | undefined {
    const request = this.requests.get(id);
    return request && !isExpired(request) ? request : undefined;
  }

  add(request: TracedRequest): void {
    // Made now, as Next.js counts randomness during a render against the page.
    const id = crypto.randomUUID();
    request.parcel = { id, headSent: undefined, spans: [], size: 0, dropped: 0 };
    this.requests.set(id, request);
    this.sweeper ??= setInterval(() => this.sweep(), SWEEP_INTERVAL).unref();
    this.makeRoom();
  }

  keep({ parcel }: TracedRequest, span: Span): void {
    if (!parcel || !this.isKept(span)) return;
    const { id, name, start, end, props, site } = span;
    const { tooltip } = site.record;
    let size = SPAN_SIZE + name.length + site.track.length + (tooltip?.length ?? 0);
    for (const [label, text] of props ?? []) size += label.length + text.length + SPAN_SIZE / 3;
    const room = span.duration >= 1 || !span.parent ? MAX_REQUEST_SIZE : ROOM_FOR_ANY_SPAN;
    if (parcel.size + size > room) return void parcel.dropped++;
    const color = span.error ? 'error' : site.color;
    parcel.spans.push({ id, name, start, end, track: site.shownTrack, color, tooltip, props });
    parcel.size += size;
    this.size += size;
    this.makeRoom();
  }

  remove(request: TracedRequest): void {
    if (!request.parcel) return;
    this.requests.delete(request.parcel.id);
    this.size -= request.parcel.size;
    // A timer or a socket of the app's may hold the request for good, by its async context.
    request.parcel.spans = [];
    request.parcel = undefined;
  }

  clear(): void {
    for (const request of this.requests.values()) this.remove(request);
    this.sweep();
  }

  private makeRoom(): void {
    if (this.hasRoom()) return;
    // A slow request's page still waits, so those that have ended go first.
    for (const mustBeOver of [true, false]) {
      for (const request of this.requests.values()) {
        if (request.isOver || !mustBeOver) this.remove(request);
        if (this.hasRoom()) return;
      }
    }
  }

  private hasRoom(): boolean {
    return this.requests.size <= MAX_REQUESTS && this.size <= MAX_SIZE;
  }

  private sweep(): void {
    for (const request of this.requests.values()) if (isExpired(request)) this.remove(request);
    if (this.requests.size) return;
    clearInterval(this.sweeper);
    this.sweeper = undefined;
  }
}

function isExpired({ end }: TracedRequest): boolean {
  return end !== undefined && uptime() - end > MAX_AGE;
}

// What one thread has to tell: its figures, its newest spans, and those that are still open.
import { offTheClock } from '../../runtime/core/delivery.js';
import type { Site, Span } from '../../runtime/core/model.js';
import { readerOf, setReader } from '../../runtime/listeners/contexts.js';
import { createOutside } from '../../runtime/listeners/outside.js';
import { listen } from '../../runtime/listeners/subscribe.js';
import { createThinner } from '../../runtime/listeners/thinning.js';
import { traceRequests } from '../../runtime/server/trace-requests.js';
import { startTally } from '../../runtime/trace-file/tally.js';
import { toRecorded, type Recorded } from '../../runtime/trace-file/trace-events.js';
import { HoldUps } from './hold-ups.js';
import { OpenSpans } from './open-spans.js';
import {
  MAX_SPANS,
  SERIES_VARIABLE,
  type Batch,
  type SavedSpan,
  type ThreadState,
} from './protocol.js';
import { RequestSpans } from './request-spans.js';
import { countRoutes } from './routes.js';

interface Events {
  onFirstSpan(): void;
  /** A span has begun, or has finished at `time`. */
  onActivity(time?: number): void;
}

export class Collector {
  private readonly tally = startTally();
  private readonly isKept = createThinner();
  private readonly requests = new RequestSpans();
  private readonly watched = new WeakSet<Site>();
  private readonly routes = countRoutes(() => this.hasBegun && this.events.onActivity());
  private readonly open = new OpenSpans();
  private holdUps: HoldUps | undefined;
  private finished: Recorded[] = [];
  private spans = 0;
  private hasBegun = false;

  constructor(private readonly events: Events) {
    listen((span) => this.finish(span));
    onEachBeginning((span) => span.muted || this.begin(span));
  }

  /** The spans that have finished since the last call, and the state of the thread at `now`. */
  collect(
    now: number,
  ): { batch: Batch } & Pick<
    ThreadState,
    'figures' | 'requests' | 'spans' | 'open' | 'moreOpen' | 'holdUps'
  > {
    for (const request of this.requests.takeEnded()) this.keep(request);
    return {
      batch: toBatch(this.finished.splice(0).slice(-MAX_SPANS)),
      figures: this.tally.read(),
      requests: [...this.routes.values()],
      spans: this.spans,
      open: toBatch([
        ...this.open.held().map((span) => this.describe({ ...span, end: now })),
        ...this.requests.stillOpen(now),
      ]),
      moreOpen: this.open.notHeld(),
      holdUps: this.holdUps?.list(),
    };
  }

  private begin(span: Span): void {
    if (!this.hasBegun) {
      this.hasBegun = true;
      offTheClock(() => createOutside()(this.events.onFirstSpan));
      if (process.env[SERIES_VARIABLE]) this.holdUps = HoldUps.open();
    }
    // The runtime may have used this object before.
    span.duration = 0;
    this.open.add(span);
    if (span.site.withholds && !this.watched.has(span.site)) this.watchWithheld(span.site);
    this.holdUps?.begin(span);
    this.events.onActivity();
  }

  /** A throttled site keeps most of its finished spans from the listeners. */
  private watchWithheld(site: Site): void {
    const withholds = site.withholds!;
    this.watched.add(site);
    site.withholds = (span) => {
      if (!withholds(span)) return false;
      this.open.delete(span);
      this.events.onActivity();
      return true;
    };
  }

  private finish(span: Span): void {
    this.open.delete(span);
    if (this.isKept(span)) this.keep(this.describe(span));
    this.events.onActivity(span.end);
  }

  private describe(span: Span): Recorded {
    const recorded = toRecorded(span);
    const request = this.requests.idOf(span);
    recorded.parentId ??= request;
    return recorded;
  }

  private keep(span: Recorded): void {
    this.spans++;
    if (this.finished.push(span) >= 2 * MAX_SPANS) this.finished = this.finished.slice(MAX_SPANS);
  }
}

/** The runtime tells of a beginning only by asking for the span's request. */
function onEachBeginning(listener: (span: Span) => void): void {
  try {
    traceRequests({ log: false });
  } catch {
    // This Node is too old to follow requests.
    setReader('request', { read() {}, stop() {} });
  }
  const reader = readerOf('request')!;
  const read = reader.read.bind(reader);
  reader.read = (span) => (listener(span), read(span));
}

function toBatch(recorded: Recorded[]): Batch {
  const sites = new Map<Site, number>();
  const spans = recorded.map(
    ({ id, parentId, site, name, start, end, busy, error, props }): SavedSpan => {
      if (!sites.has(site)) sites.set(site, sites.size);
      return [id, parentId, sites.get(site)!, name, start, end, busy, error, props ?? null];
    },
  );
  return { sites: [...sites.keys()].map(({ record, track }) => ({ ...record, track })), spans };
}

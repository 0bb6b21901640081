// Ties each span to the request in whose async context it began, and sees requests to their end.
import type { AsyncLocalStorage } from 'node:async_hooks';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { offTheClock } from '../core/delivery.js';
import { randomBits, uptime } from '../core/host.js';
import type { Span } from '../core/model.js';
import { toText } from '../core/text.js';
import { contextOf, readerOf, setReader, type ContextReader } from '../listeners/contexts.js';
import { createOutside } from '../listeners/outside.js';
import { TIMING_NAME } from '../listeners/span-exchange.js';
import { branchFor, countInBranch } from './branches.js';
import { countSpans } from './count-spans.js';
import { answer, questionIn } from './endpoint.js';
import { intercept } from './intercept.js';
import type { Branch, Settings, TracedRequest } from './model.js';
import { Profiles } from './profiles.js';
import { appendServerTiming } from './server-timing.js';
import { Shelf } from './shelf.js';
import { formatRequest } from './terminal.js';
import { watchWithheld } from './withheld.js';

/** How long after its response a request waits for spans that are still open. */
const MAX_WAIT = 3000;
/** Most of a dev server's requests. A ticket for each would only keep the page asking. */
const ASSET = /^(script|style|image|font)$/;

const branchOf = (span: Span | undefined) => contextOf(span, 'request') as Branch | undefined;
const finishWithheld = (span: Span) =>
  (readerOf('request') as Tracker | undefined)?.finishSpan(span, true);

/** There is one in a process, however many callers and copies of this module use it. */
export class Tracker implements ContextReader {
  users = 0;
  /** Tells this process from another behind the same origin. It is no secret. */
  private readonly name = randomBits().toString(36);
  private readonly shelf = new Shelf();
  private readonly profiles = new Profiles(this.name);
  private readonly requests = new WeakMap<IncomingMessage, TracedRequest>();
  /** Requests whose responses have closed, with the timer that ends the wait for their spans. */
  private readonly closing = new Map<TracedRequest, NodeJS.Timeout>();
  private readonly outside = createOutside();
  private readonly stopListening = countSpans((span) => this.finishSpan(span));
  private isStopped = false;

  constructor(private readonly storage: AsyncLocalStorage<TracedRequest>) {
    setReader('request', this);
  }

  /** Runs `next` as that request's work, unless the request is a page's question for spans. */
  handle(
    incoming: IncomingMessage,
    response: ServerResponse,
    settings: Settings,
    next: () => unknown,
  ): unknown {
    const tickets = settings.browser && questionIn(incoming, this.name);
    if (tickets) return (answer(incoming, response, tickets, this.shelf), true);
    if (settings.browser && this.profiles.answers(incoming, response)) return true;
    const request = this.requests.get(incoming) ?? this.begin(incoming, response);
    request.log ||= settings.log;
    if (settings.browser && !request.parcel && !request.isOver)
      this.offerToPage(request, incoming, response);
    if (settings.browser) next = this.profiles.around(request, incoming, response, next);
    return this.storage.run(request, next);
  }

  read(span: Span): Branch | undefined {
    if (span.muted) return undefined;
    const above = branchOf(span.parent);
    let request = this.storage.getStore();
    // A pool's callback has no context, or that of the old request which opened the connection.
    if (!request || request.isOver) request = above?.request;
    if (!request || request.isOver) return undefined;
    request.openSpans++;
    watchWithheld(span.site, finishWithheld);
    return branchFor(request, span, above);
  }

  stop(): void {
    this.stopListening();
    this.isStopped = true;
    for (const request of this.closing.keys()) this.conclude(request);
    this.shelf.clear();
    this.profiles.clear();
    this.storage.disable();
    setReader('request', undefined);
  }

  private begin(incoming: IncomingMessage, response: ServerResponse): TracedRequest {
    const request = createRequest(incoming);
    this.requests.set(incoming, request);
    // Their events come from the socket, which outlives the request and has no context.
    const within = (args: unknown[], proceed: (args: unknown[]) => unknown) =>
      this.isStopped ? proceed(args) : this.storage.run(request, proceed, args);
    intercept(incoming, 'emit', within);
    intercept(response, 'emit', (args, proceed) => {
      if (args[0] === 'close' && request.end === undefined) this.close(request, response);
      return within(args, proceed);
    });
    return request;
  }

  private offerToPage(request: TracedRequest, incoming: IncomingMessage, response: ServerResponse) {
    this.shelf.add(request);
    const isAsset = ASSET.test(incoming.headers['sec-fetch-dest'] ?? '');
    appendServerTiming(response, () => {
      const { parcel, root } = request;
      if (!parcel || (isAsset && !root)) return undefined;
      parcel.headSent = uptime();
      return `${TIMING_NAME};desc=${this.name}.${parcel.id}`;
    });
  }

  finishSpan(span: Span, isWithheld = false): void {
    const branch = branchOf(span);
    if (!branch || branch.request.isOver) return;
    const { request } = branch;
    countInBranch(branch, span);
    if (!isWithheld) this.shelf.keep(request, span);
    if (!--request.openSpans && request.end !== undefined) this.concludeWhenIdle(request);
  }

  private close(request: TracedRequest, response: ServerResponse): void {
    request.end = uptime();
    request.aborted = !response.writableEnded;
    if (response.headersSent) request.status = response.statusCode;
    if (!this.isStopped) this.concludeWhenIdle(request);
  }

  /** Never at once: the app may begin more work when the response closes or a span ends. */
  private concludeWhenIdle(request: TracedRequest): void {
    const check = () => {
      const patience = request.end! + MAX_WAIT - uptime();
      if (!request.openSpans || patience <= 0) return this.conclude(request);
      this.closing.set(request, setTimeout(() => this.conclude(request), patience).unref());
    };
    clearTimeout(this.closing.get(request));
    this.closing.set(
      request,
      this.outside(() => setTimeout(check)),
    );
  }

  private conclude(request: TracedRequest): void {
    const { root, parcel } = request;
    clearTimeout(this.closing.get(request));
    this.closing.delete(request);
    request.isOver = true;
    request.root = undefined;
    if (parcel?.headSent === undefined || !parcel.spans.length) this.shelf.remove(request);
    if (root && request.log) offTheClock(() => console.log('%s', formatRequest(request, root)));
  }
}

function createRequest(incoming: IncomingMessage & { originalUrl?: string }): TracedRequest {
  const target = incoming.originalUrl ?? incoming.url ?? '';
  // A request to a proxy names the host too, and may name a password.
  const path = target.replace(/[?#].*/s, '').replace(/^\w+:\/\/[^/]*/, '') || '/';
  return {
    method: incoming.method ?? '',
    // Copied, as a part of a string keeps all of it alive.
    path: [...toText(path)].join(''),
    start: uptime(),
    end: undefined,
    status: undefined,
    aborted: false,
    log: false,
    parcel: undefined,
    root: undefined,
    branches: 0,
    unlisted: 0,
    openSpans: 0,
    isOver: false,
  };
}

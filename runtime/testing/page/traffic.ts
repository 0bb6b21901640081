// What the browser shows of the requests under a profile. The cookie belongs to all the pages of a
// context, so this is what tells one page's requests from the others'.
import type { Page, Request, Response } from 'playwright-core';
import { PATH_END, TIMING_NAME } from '../../listeners/span-exchange.js';
import { RECEIPT_NAME, type ProfiledRequest } from '../exchange.js';

export interface Server {
  /** A URL that reaches it. */
  url: string;
  /** By number. An `endless` request is an `EventSource` of the page. */
  receipts: Map<number, 'own' | 'endless' | 'foreign'>;
}

export class Traffic {
  /** By name. */
  readonly servers = new Map<string, Server>();
  /** Requests that a server traced, and that came without the cookie. */
  readonly unmarked: { url: string; server: string; ticket: string }[] = [];
  /** Grows with each request of the page. */
  count = 0;
  private readonly unanswered = new Map<Request, 'waiting' | 'given up' | 'foreign'>();

  constructor(
    private readonly page: Page,
    private readonly id: string,
  ) {}

  /** `timing` is the `Server-Timing` of the document that is open. */
  start(timing: string | undefined): void {
    for (const [name] of entriesIn(timing, TIMING_NAME)) this.serverFor(name!, this.page.url());
    const context = this.page.context();
    context.on('request', this.onRequest);
    context.on('response', this.onResponse);
    context.on('requestfailed', this.giveUp);
  }

  stop(): void {
    const context = this.page.context();
    context.off('request', this.onRequest);
    context.off('response', this.onResponse);
    context.off('requestfailed', this.giveUp);
  }

  /** The names of the page's requests that have no response yet, and may lead to calls. */
  awaited(): string[] {
    if (this.page.isClosed()) return [];
    const origins = Array.from(this.servers.values(), ({ url }) => originOf(url));
    const matters = (request: Request) =>
      (request.isNavigationRequest() && frameOf(request) === this.page.mainFrame()) ||
      (request.resourceType() !== 'eventsource' && origins.includes(originOf(request.url())));
    return [...this.unanswered].flatMap(([request, status]) =>
      status === 'waiting' && matters(request) ? nameOf(request) : [],
    );
  }

  /** A request whose receipt never came is told by its name. In doubt it is the page's. */
  kindOf({ number, name }: ProfiledRequest, { receipts }: Server) {
    if (receipts.has(number)) return receipts.get(number)!;
    const alike = [...this.unanswered].filter(([request]) => nameOf(request) === name);
    return alike.length && alike.every(([, status]) => status === 'foreign') ? 'foreign' : 'own';
  }

  private readonly onRequest = (request: Request) => {
    if (!originOf(request.url()) || request.url().endsWith(PATH_END)) return;
    const isOwn = !!request.serviceWorker() || frameOf(request)?.page() === this.page;
    if (isOwn) this.count++;
    this.unanswered.set(request, isOwn ? 'waiting' : 'foreign');
  };

  private readonly giveUp = (request: Request) => {
    if (this.unanswered.get(request) === 'waiting') this.unanswered.set(request, 'given up');
  };

  private readonly onResponse = (response: Response) => {
    const [request, url] = [response.request(), response.url()];
    const isOwn = (this.unanswered.get(request) ?? 'foreign') !== 'foreign';
    this.unanswered.delete(request);
    // Playwright may never tell what became of the requests of a document that has gone.
    if (isOwn && request.isNavigationRequest())
      for (const earlier of this.unanswered.keys())
        if (frameOf(earlier) === frameOf(request)) this.giveUp(earlier);

    const timing = response.headers()['server-timing'];
    const receipts = entriesIn(timing, RECEIPT_NAME).filter(([, , id]) => id === this.id);
    const kind = !isOwn ? 'foreign' : request.resourceType() === 'eventsource' ? 'endless' : 'own';
    for (const [name, number] of receipts) {
      const known = this.serverFor(name!, url).receipts;
      // A cached response has the receipt of whoever fetched it.
      if (!known.has(Number(number))) known.set(Number(number), kind);
    }
    // As in the timeline, what a page fetches from another origin is not its own.
    const isHome = request.isNavigationRequest() || originOf(url) === originOf(this.page.url());
    for (const [server, ticket] of isOwn && isHome ? entriesIn(timing, TIMING_NAME) : []) {
      if (!receipts.some(([name]) => name === server))
        this.unmarked.push({ url, server: server!, ticket: ticket! });
    }
  };

  private serverFor(name: string, url: string): Server {
    if (!this.servers.has(name)) this.servers.set(name, { url, receipts: new Map() });
    return this.servers.get(name)!;
  }
}

/** Empty for a URL that has none, such as about:blank. */
export function originOf(url: string): string {
  return /^https?:/.test(url) ? new URL(url).origin : '';
}

const nameOf = (request: Request) => `${request.method()} ${new URL(request.url()).pathname}`;

function frameOf(request: Request) {
  try {
    return request.frame();
  } catch {
    // That of a service worker has none, nor has the first of a popup.
  }
}

/** The parts of each description under that name in a `Server-Timing` header. */
function entriesIn(timing: string | undefined, name: string): string[][] {
  const found = timing?.matchAll(new RegExp(`(?:^|[,\\s])${name};desc=([\\w.-]+)`, 'g')) ?? [];
  return Array.from(found, ([, description]) => description!.split('.'));
}

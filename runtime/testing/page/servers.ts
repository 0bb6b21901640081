// Gathers what dev servers have counted for a page's requests.
import type { Page } from 'playwright-core';
import { PATH_END, QUESTION_HEADER } from '../../listeners/span-exchange.js';
import type { Answer } from '../../listeners/span-exchange.js';
import { emptyNode, rootOver } from '../../trace-file/figures.js';
import type { Statement } from '../account.js';
import type { Place } from '../budget/model.js';
import { COOKIE_START, PROFILE_HEADER } from '../exchange.js';
import type { ProfileAnswer, ProfiledRequest } from '../exchange.js';
import { attempt } from './patience.js';
import { originOf, Traffic, type Server } from './traffic.js';

/** A cookie needs its host before the work says where it goes. It holds for every port. */
const LOCAL_HOSTS = ['localhost', '127.0.0.1', '[::1]'];
/** A dev server answers nothing while it compiles. */
const MAX_REPLY_TIME = 30_000;
const TIMING_OF_DOCUMENT = `performance.getEntriesByType('navigation')[0]?.serverTiming
  ?.map(({ name, description }) => name + ';desc=' + description).join()`;

export class Servers {
  readonly statements: Statement[] = [];
  readonly known: Place[] = [];
  readonly traffic: Traffic;
  private readonly began = performance.now();
  private readonly hosts: string[];
  private isFinished = false;

  constructor(
    private readonly page: Page,
    private readonly id: string,
  ) {
    this.traffic = new Traffic(page, id);
    const own = originOf(page.url()) ? [new URL(page.url()).hostname] : [];
    this.hosts = [...new Set([...LOCAL_HOSTS, ...own])];
  }

  async start(): Promise<void> {
    this.traffic.start(
      await attempt(MAX_REPLY_TIME, this.page.evaluate<string>(TIMING_OF_DOCUMENT)),
    );
    await this.setCookies(-1);
  }

  async isBusy(): Promise<boolean> {
    const { traffic } = this;
    if (traffic.awaited().length) return true;
    for (const [name, server] of traffic.servers) {
      const answer = await this.ask(name, server);
      if (!answer && server.receipts.size) return true;
      const requests = answer?.requests ?? [];
      if (requests.some((each) => each.isBusy && traffic.kindOf(each, server) === 'own'))
        return true;
    }
    return false;
  }

  /** Gives the reasons why calls may be missing. Past the `timeout`, an open request is one. */
  async finish(timeout: number, hasSettled: boolean): Promise<string[]> {
    const { traffic } = this;
    const open = traffic.awaited();
    const gaps: string[] = [];
    this.isFinished = true;
    for (const [name, server] of [...traffic.servers]) {
      const first = [...server.receipts.keys()].reduce((a, b) => Math.min(a, b), Infinity);
      const answer = await this.ask(name, server, 'last');
      if (!answer || answer.dropped || (answer.firstNumber ?? Infinity) > first) {
        // With no receipt, it only served the document, before the profile.
        if (first < Infinity)
          gaps.push(
            `The server at ${originOf(server.url)} did not hand over all its calls. It restarted or stopped, or the work was past its limits.`,
          );
        continue;
      }
      for (const site of answer.known) this.known.push(site);
      for (const request of answer.requests) {
        const kind = traffic.kindOf(request, server);
        if (kind === 'own' && request.isOpen) open.push(request.name);
        if (kind !== 'foreign') this.statements.push(underRequest(request));
      }
    }
    // Once all had settled, a request that is open began later, as a poll does.
    for (const name of hasSettled ? [] : open)
      gaps.push(
        `${name} had not ended ${timeout} ms after the work. Wait for it in the work, or give more time: profile(page, work, { timeout }).`,
      );
    return [...gaps, ...(await this.findUnmarked())];
  }

  async dispose(): Promise<void> {
    this.traffic.stop();
    await this.setCookies(1);
    if (this.isFinished) return;
    for (const [name, server] of this.traffic.servers) await this.ask(name, server, 'last');
  }

  private async findUnmarked(): Promise<string[]> {
    for (const { url, server, ticket } of [...this.traffic.unmarked]) {
      const answer = await this.get<Answer>(url, { [QUESTION_HEADER]: `${server} ${ticket}.0` });
      const request = answer?.requests[0];
      // From the cache comes the ticket of an earlier request.
      if (!request || answer.now - request.start > performance.now() - this.began) continue;
      return [
        `${request.method} ${request.path} made calls on the server, but came without the profile's cookie. Unless the site is on localhost, open it before profile(). Do not clear or omit cookies in the work.`,
      ];
    }
    return [];
  }

  private ask(name: string, { url }: Server, last = '') {
    return this.get<ProfileAnswer>(url, { [PROFILE_HEADER]: `${name} ${this.id} ${last}`.trim() });
  }

  /** By the browser's proxy, credentials and certificates, but unseen by the page. */
  private async get<Body extends { requests: unknown[] }>(
    url: string,
    headers: Record<string, string>,
  ) {
    const { origin, pathname } = new URL(url);
    try {
      const response = await this.page.request.get(
        origin + pathname.replace(/\/$/, '') + PATH_END,
        {
          headers,
          maxRedirects: 0,
          timeout: MAX_REPLY_TIME,
        },
      );
      const body = (await response.json()) as Body;
      await response.dispose();
      return Array.isArray(body.requests) ? body : undefined;
    } catch {
      return undefined;
    }
  }

  /** An expiry of -1 is the end of the session, and one in the past deletes them. */
  private async setCookies(expires: number): Promise<void> {
    const cookie = { name: COOKIE_START + this.id, value: '1', path: '/', httpOnly: true, expires };
    const context = this.page.context();
    // A browser may refuse a host. A request that then lacks the cookie is found out.
    await Promise.allSettled(
      this.hosts.map((domain) => context.addCookies([{ ...cookie, domain }])),
    );
  }
}

/** So that a failure names the request among the callers. */
function underRequest({ name, statement }: ProfiledRequest): Statement {
  const { children, cut } = statement!.tree;
  const request = { ...emptyNode({ name }), count: 1, children, cut };
  return { ...statement!, tree: rootOver([request]) };
}

// Gathers what the agents in a page's documents have counted.
import type { Frame, Page } from 'playwright-core';
import { agentSymbol, bindingName, storageStart, type Snapshot } from './bridge.js';
import { attempt, until } from './patience.js';
import { agentScript } from './script.js';
import { originOf } from './traffic.js';

/** For one question to a browser that may be very busy. */
const MAX_REPLY_TIME = 10_000;
const LOST =
  'A document went away before it had handed over its last calls. The page crashed or closed, or the document had no localStorage, as on about:blank or a data: URL.';

/** What newer versions of Playwright give for a script or a binding. */
type Installed = { dispose?(): Promise<void> } | void;

export class Documents {
  readonly snapshots = new Map<string, Snapshot>();
  private readonly origins = new Set<string>();
  private readonly installed: Installed[] = [];
  private isOver = false;
  private readonly noteOrigin = (frame: Frame) => void this.origins.add(originOf(frame.url()));

  constructor(
    private readonly page: Page,
    private readonly id: string,
  ) {}

  async start(): Promise<void> {
    const { page, id } = this;
    const script = agentScript(id);
    const receive = (_: unknown, json: string) => !this.isOver && (this.take(json), true);
    this.installed.push(await page.exposeBinding(bindingName(id), receive));
    this.installed.push(await page.addInitScript(script));
    page.on('framenavigated', this.noteOrigin);
    page.frames().forEach(this.noteOrigin);
    // It fails in a document that is going away, and the next one has the script.
    await this.inFrames(script);
  }

  async isBusy(): Promise<boolean> {
    return (await this.callAgents('isBusy() ?? false')).some((answer) => answer !== false);
  }

  /** Gives the reasons why calls may be missing. */
  async finish(timeout: number): Promise<string[]> {
    const isWhole = await until(timeout, async () => {
      const answers = await this.callAgents('finish() ?? "[]"');
      for (const json of answers) if (typeof json === 'string') this.take(json);
      const present = this.frames().map((frame) => originOf(frame.url()));
      if ([...this.origins].some((origin) => origin && !present.includes(origin)))
        await this.takeStored();
      const hasAll = [...this.snapshots.values()].every(({ isFinal }) => isFinal);
      return hasAll && !answers.includes(undefined);
    });
    return isWhole ? [] : [LOST];
  }

  async dispose(): Promise<void> {
    this.isOver = true;
    this.page.off('framenavigated', this.noteOrigin);
    await Promise.allSettled(this.installed.map((part) => part?.dispose?.()));
    await this.callAgents('finish()');
  }

  private take(json: string): void {
    for (const snapshot of JSON.parse(json) as Snapshot[]) {
      const { version = 0 } = this.snapshots.get(snapshot.document) ?? {};
      if (snapshot.version > version) this.snapshots.set(snapshot.document, snapshot);
    }
  }

  /** What documents left at origins to which the page has not come back. */
  private async takeStored(): Promise<void> {
    const stored = await attempt(MAX_REPLY_TIME, this.page.context().storageState());
    for (const { name, value } of stored?.origins.flatMap((origin) => origin.localStorage) ?? [])
      if (name.startsWith(storageStart(this.id))) this.take(value);
  }

  private callAgents(call: string): Promise<unknown[]> {
    return this.inFrames(`globalThis[Symbol.for("${agentSymbol(this.id)}")]?.${call}`);
  }

  private inFrames(code: string): Promise<unknown[]> {
    return Promise.all(this.frames().map((frame) => attempt(MAX_REPLY_TIME, frame.evaluate(code))));
  }

  /** A lazy frame has no URL, and no document to answer. */
  private frames(): Frame[] {
    return this.page.isClosed() ? [] : this.page.frames().filter((frame) => frame.url());
  }
}

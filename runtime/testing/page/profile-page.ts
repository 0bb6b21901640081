// Profiles what a Playwright page does, in its documents and on the servers that it calls.
import type { Page } from 'playwright-core';
import { randomBits } from '../../core/host.js';
import { createRun, type Run } from '../run.js';
import { Documents } from './documents.js';
import { attempt, until } from './patience.js';
import { Servers } from './servers.js';

const IS_NEXT = `!!document.querySelector('script[src*="/_next/"]')`;
const WHY_EMPTY =
  "Most likely no tracemark plugin compiled the page's code, or it has no `// @trace`, or it is a production build, where tracing is stripped.";
const NO_SERVER =
  'No server handed over its calls. That takes `next dev` with withTracemark, the Vite dev server, or traceRequests({ browser: true }); a production build never does.';

export async function profilePage<Result>(
  page: Page,
  work: () => Result,
  timeout: number,
): Promise<Run<Awaited<Result>>> {
  // Whoever has it can read the server's figures.
  const id = Array.from({ length: 4 }, () => randomBits().toString(36)).join('');
  const documents = new Documents(page, id);
  const servers = new Servers(page, id);
  try {
    await servers.start();
    await documents.start();
    const result = await work();
    // A click returns before what it set off is done. Each side may start more on the other.
    const hasSettled = await until(timeout, async () => {
      const { count } = servers.traffic;
      if ((await servers.isBusy()) || (await documents.isBusy())) return false;
      return servers.traffic.count === count;
    });
    const gaps = await Promise.all([
      servers.finish(timeout, hasSettled),
      documents.finish(timeout),
    ]);
    const snapshots = [...documents.snapshots.values()];
    const hasServer = servers.traffic.servers.size > 0;
    // Much of a Next.js app runs on the server, where `count: 0` would now hold for any code.
    const isHalfSeen = !hasServer && (await attempt(timeout, page.evaluate(IS_NEXT)));
    const statements = [...snapshots.map(({ statement }) => statement), ...servers.statements];
    return createRun(result, statements, {
      gaps: gaps.flat(),
      known: [...snapshots.flatMap(({ known }) => known), ...servers.known],
      whyEmpty: hasServer || isHalfSeen ? WHY_EMPTY : `${WHY_EMPTY} ${NO_SERVER}`,
      unseen: isHalfSeen ? NO_SERVER : undefined,
    });
  } finally {
    await Promise.all([documents.dispose(), servers.dispose()]);
  }
}

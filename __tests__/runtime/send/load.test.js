const { createProject } = require('../../support/project.js');
const { startServer, tally } = require('../../support/web/server.js');

const project = createProject({}, ['@opentelemetry']);
afterAll(project.remove);

/** A compiled server that gets 200 requests at once, each of which makes 500 spans. */
async function runUnderLoad({ setUp, wrap = '(id, run) => run()', finish }) {
  const source = `
    import { once } from 'node:events';
    import http from 'node:http';
    import { setTimeout as sleep } from 'node:timers/promises';
    import { configure } from 'tracemark';
    configure({ output: 'none' });
    ${setUp}

    // @trace "row \${id}"
    function row(id) {}

    // @trace "page \${id}"
    async function page(id, rows) {
      await sleep(id % 7);
      while (rows--) row(id);
    }

    let arrived = 0, letGo;
    const allHere = new Promise((resolve) => (letGo = resolve));

    // @trace "handle \${id}"
    async function handle(id) {
      if (++arrived === 200) letGo();
      await allHere;
      for (let count = 0; count < 10; count++) await page(id, count ? 49 : 48);
    }

    const wrap = ${wrap};
    const server = http.createServer(async ({ url }, response) => {
      await wrap(url.slice(1), () => handle(url.slice(1)));
      response.end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const base = 'http://127.0.0.1:' + server.address().port;
    await Promise.all(Array.from({ length: 200 }, (_, id) => fetch(base + '/' + id)));
    ${finish}
    process.exit();`;
  const { code } = require('@babel/core').transformSync(source, {
    cwd: project.folder,
    filename: 'server.mjs',
    plugins: [require('tracemark/babel')],
  });
  project.write({ 'server.mjs': code });
  const result = await project.node(['server.mjs']);
  expect(result).toMatchObject({ status: 0 });
  return result;
}

/** The collector dies on its third batch, which it has stored but not answered, and comes back. */
async function collect(options) {
  let restart;
  const collector = await startServer({}, (response, count) => {
    if (count !== 3) return response.end();
    restart = collector.close().then(async () => {
      await new Promise((resolve) => setTimeout(resolve, 700));
      await collector.reopen();
    });
  });
  await runUnderLoad({
    setUp: `import { sendTo } from 'tracemark'; const stop = sendTo('${collector.url}', ${options});`,
    finish: 'await stop();',
  });
  await restart;
  await collector.close();
  expect(collector.posts[3]).toEqual(collector.posts[2]);
  return tally(collector.posts);
}

test('with a queue that holds them, 100,000 spans outlast a restart of the collector', async () => {
  const counts = await collect('{ limit: 100_000 }');
  expect(counts).toEqual({ arrived: 100_000, distinct: 100_000, dropped: 0 });
});

test('with the default queue, each of them arrives or is counted', async () => {
  const { arrived, distinct, dropped } = await collect('{}');
  expect(arrived + dropped).toBe(100_000);
  expect(distinct).toBe(arrived);
  expect(arrived).toBeGreaterThanOrEqual(10_000);
});

test("through the OpenTelemetry SDK, each is under its caller, in its own request's trace", async () => {
  const { stdout } = await runUnderLoad({
    setUp: `
      import { context } from '@opentelemetry/api';
      import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
      import * as sdk from '@opentelemetry/sdk-trace-base';
      import { sendToOtel } from 'tracemark/otel';
      context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
      const exporter = new sdk.InMemorySpanExporter();
      const processor = new sdk.BatchSpanProcessor(exporter, { maxQueueSize: 200_000 });
      const tracerProvider = new sdk.BasicTracerProvider({ spanProcessors: [processor] });
      sendToOtel({ tracerProvider });`,
    wrap: `(id, run) => tracerProvider.getTracer('server').startActiveSpan('GET ' + id, (span) =>
      run().finally(() => span.end()))`,
    finish: `
      await tracerProvider.forceFlush();
      const spans = exporter.getFinishedSpans();
      const byId = new Map(spans.map((span) => [span.spanContext().spanId, span]));
      const traces = new Map(spans.map((span) => [span.name, span.spanContext().traceId]));
      const callers = { handle: 'GET', page: 'handle', row: 'page' };
      const placed = spans.filter((span) => {
        const [kind, id] = span.name.split(' ');
        const parent = byId.get(span.parentSpanContext?.spanId);
        return parent?.name === callers[kind] + ' ' + id && span.spanContext().traceId === traces.get('GET ' + id);
      });
      console.log(spans.length, placed.length, new Set(traces.values()).size);`,
  });
  expect(stdout).toBe('100200 100000 200\n');
});

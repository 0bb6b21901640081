const fs = require('node:fs');
const path = require('node:path');
const { startServer, tally } = require('../../support/web/server');
const { createApp, until } = require('../../support/next');
const { ROOT } = require('../../support/project');

jest.setTimeout(400_000);

const EDGE_ROUTES = ['a', 'b', 'c'];

// Under `cacheComponents` only the Pages Router and middleware may run at the edge.
const edgeRoute = (name) => `
  import { send, work } from '../../lib/shared';
  export const config = { runtime: 'edge' };
  export default function handler() {
    send('${name}');
    work();
    return new Response('ok');
  }`;

const filesFor = (url) => ({
  'next.config.mjs': `
    import { withTracemark } from 'tracemark/next';
    export default withTracemark({
      cacheComponents: true,
      experimental: { agentUpgrade: false, cpus: 1, turbopackMinify: false, turbopackSourceMaps: false },
    });`,
  'instrumentation.js': `
    export async function register() {
      if (process.env.NEXT_RUNTIME === 'nodejs') await import('./lib/register');
    }`,
  'lib/register.js': `
    import { context, trace } from '@opentelemetry/api';
    import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
    import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
    import { subscribe } from 'tracemark';
    import { sendToOtel } from 'tracemark/otel';

    const onEnd = (span) => {
      const { name, parentSpanContext, instrumentationScope } = span;
      if (instrumentationScope.name === 'tracemark')
        process.stdout.write('otel ' + name + (parentSpanContext ? ' in a trace' : '') + '\\n');
    };
    context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [{ onStart() {}, onEnd }] }));
    sendToOtel();
    subscribe(({ name, duration }) => console.log('heard', name, duration));`,
  'lib/shared.js': `
    import { sendTo } from 'tracemark';

    export function send(from) {
      const interval = Number(process.env.INTERVAL ?? 10);
      globalThis.stopSending ??= sendTo('${url}', { interval, tags: { from } });
    }

    // @trace keep=true
    export function work() {}`,
  'app/layout.js': `
    export default function Layout({ children }) {
      return <html><body>{children}</body></html>;
    }`,
  'app/item/[id]/page.js': `
    import { send } from '../../../lib/shared';

    export const generateStaticParams = () => [{ id: 'built' }];

    // @trace "price \${id}" keep=true
    function price(id) {
      return id.length;
    }

    export default async function Page({ params }) {
      const { id } = await params;
      if (id !== 'built') send('node');
      return <p>{price(id)}</p>;
    }`,
  'app/cached/page.js': `
    // @trace
    async function slow() {
      'use cache';
      await new Promise((resolve) => setTimeout(resolve, 5));
      return 1;
    }

    // @trace
    async function quick() {
      'use cache';
      return 2;
    }

    export default async function Page() {
      return <p>{(await slow()) + (await quick())}</p>;
    }`,
  'app/other/page.js': 'export default function Page() { return <p>before</p>; }',
  'middleware.js': `
    import { send, work } from './lib/shared';
    export const config = { matcher: '/api/a' };
    export function middleware() {
      send('middleware');
      work();
    }`,
  ...Object.fromEntries(EDGE_ROUTES.map((name) => [`pages/api/${name}.js`, edgeRoute(name)])),
  'pages/api/context.js': `
    import { subscribe } from 'tracemark';
    import { work } from '../../lib/shared';
    export const config = { runtime: 'edge' };
    export default function handler() {
      const key = Object.getOwnPropertySymbols(globalThis).find((key) => /@next.work-async/.test(key.description));
      const request = (globalThis[key ?? Symbol()] ??= new AsyncLocalStorage());
      const seen = [];
      return request.run({ id: 7 }, () => {
        const stop = subscribe(() => seen.push(request.getStore() ?? 'none'));
        work();
        seen.push(request.getStore());
        stop();
        return Response.json(seen);
      });
    }`,
});

let app, collector, server;
beforeAll(async () => {
  collector = await startServer();
  app = createApp();
  app.keepOnly('loader');
  const scope = 'node_modules/@opentelemetry';
  const isCode = (file) => !/\.(map|ts)$/.test(file);
  fs.cpSync(path.join(ROOT, scope), path.join(app.workspace, scope), {
    recursive: true,
    filter: isCode,
  });
  app.write(filesFor(collector.url));
});
afterAll(async () => {
  await collector.close();
  app.remove();
});

async function get(route) {
  const response = await fetch(server.url + route);
  const text = await response.text();
  expect(response.ok ? '' : `${response.status}\n${server.output}`).toBe('');
  return text;
}

const batchesFrom = (from) => collector.posts.filter(({ tags }) => tags.from === from);
const waitFor = (check) => until(check, () => `${check}\n${server.output}`, 60_000);

describe('next start', () => {
  beforeAll(async () => {
    expect(await app.build('turbopack')).toMatchObject({ status: 0 });
    server = await app.start();
  });
  afterAll(() => server.stop());

  test('a page that is prerendered on demand answers, and its spans reach both exports', async () => {
    await get('/item/fresh');
    await waitFor(() => server.output.includes('otel price fresh in a trace'));
    await waitFor(() => batchesFrom('node').length);
    expect(batchesFrom('node')[0].spans[0].name).toBe('price fresh');
    expect(server.output).not.toMatch(/Error|tracemark:/);
  });

  test('the senders of one process can be told apart', async () => {
    await get('/item/another');
    for (const name of EDGE_ROUTES) await get(`/api/${name}`);
    const sources = ['node', 'middleware', ...EDGE_ROUTES];
    await waitFor(() => sources.every((from) => batchesFrom(from).length));
    const firsts = sources.map((from) => batchesFrom(from)[0]);
    expect(firsts.map(({ sequence }) => sequence)).toEqual([0, 0, 0, 0, 0]);
    expect(new Set(firsts.map(({ sender }) => sender)).size).toBe(5);
  });

  test('at the edge, a listener that is added inside a request runs outside it', async () => {
    expect(JSON.parse(await get('/api/context'))).toEqual(['none', { id: 7 }]);
  });
});

describe('next dev', () => {
  beforeAll(async () => (server = await app.dev('turbopack', { INTERVAL: '3000' })));
  afterAll(() => server.stop());

  test("a listener's line about a cached function is not kept with the result", async () => {
    for (let visit = 0; visit < 3; visit++) await get('/cached');
    await waitFor(() => server.output.match(/^ GET \/cached/gm)?.length === 3);
    for (const name of ['slow', 'quick']) {
      const lines = server.output.match(new RegExp(`heard ${name} [\\d.]+`, 'g'));
      expect(lines).toEqual([...new Set(lines)]);
    }
  });

  test("an edge route's spans are sent although an edit cancels the sandbox's timers", async () => {
    await get('/other');
    collector.posts.length = 0;
    await get('/api/b');
    app.edit('app/other/page.js', 'before', 'after');
    await waitFor(async () => (await get('/other')).includes('after'));
    await waitFor(() => batchesFrom('b').length);
    await get('/api/b');
    await waitFor(() => tally(batchesFrom('b')).arrived === 2);
  });
});

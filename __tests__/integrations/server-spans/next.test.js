const path = require('node:path');
const { launchChromium } = require('../../support/browser');
const { parseTrace, recordTrace } = require('../../support/devtools');
const { modulesOf } = require('../../support/hosts');
const { createApp, until } = require('../../support/next');
const { matrix } = require('../../support/next-matrix');
const { collect, treeIn } = require('../../runtime/server/harness');
const { checkCrowd, openTab, serverEntry, serverNames } = require('./timeline');

jest.setTimeout(400_000);

let browser, app, server;
beforeAll(async () => (browser = await launchChromium()));
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  await server?.stop();
  app.remove();
});
afterAll(() => browser.close());

function create(major, config, options = {}) {
  const host = major === 15 ? path.dirname(modulesOf('next-15')) : undefined;
  app = createApp({ sources: [path.join(__dirname, 'app')], host });
  const quiet = major === 15 ? {} : { agentRules: false, experimental: { agentUpgrade: false } };
  const [file, name, runtime] =
    major === 15
      ? ['middleware.js', 'middleware', ", runtime: 'nodejs'"]
      : ['proxy.js', 'proxy', ''];
  app.write({
    'next.config.js': `module.exports = require('tracemark/next').withTracemark(
      ${JSON.stringify({ ...quiet, ...config })}, ${JSON.stringify(options)});`,
    [file]: `// @trace gate\nexport function ${name}() {}\nexport const config = { matcher: '/next'${runtime} };`,
    // Next.js ignores it, and so must we.
    '.env': 'PORT=1',
  });
}

/** Starts a server whose config does not call withTracemark until a request is waiting. */
async function checkEarlyRequest(bundler, base) {
  app.write({
    'next.config.js': `const requested = new Promise((resolve) =>
        require('node:diagnostics_channel').subscribe('http.server.request.start', resolve));
      console.log('The config waits.');
      ${app.read('next.config.js').replace('=', '= async () => await requested &&')}`,
  });
  server = await app.dev(bundler);
  await until(() => server.output.includes('The config waits.'));
  const early = await collect(await fetch(`${server.url + base}/next`));
  expect(early).toMatchObject({ path: `${base}/next`, status: 200 });
  expect(early.spans.map(({ name }) => name)).toEqual(expect.arrayContaining(['gate', 'NextPage']));
  expect(await treeIn(() => server.output, `GET ${base}/next`)).toContain('  T  gate');
}

test.each(
  matrix(
    [
      [16, 'turbopack', { cacheComponents: true }],
      [15, 'webpack', {}],
    ],
    [
      [16, 'webpack', { cacheComponents: true, basePath: '/shop' }],
      [15, 'turbopack', { basePath: '/shop' }],
    ],
  ),
)('Next.js %i under %s with %j shows its spans in DevTools', async (major, bundler, config) => {
  create(major, config);
  const base = config.basePath ?? '';
  // Next.js 15 is not ready until it has its config.
  if (major > 15) await checkEarlyRequest(bundler, base);
  else server = await app.dev(bundler);
  // Compiling a route for the first time may reload the page.
  for (const route of ['/old', '/api/warm', '/next', '']) {
    const response = await fetch(server.url + base + route);
    expect(response.ok ? '' : server.output).toBe('');
  }

  const page = await openTab(browser);
  const other = await openTab(browser);
  await other.goto(`${server.url + base}/old`);
  await serverEntry(other, 'work props');

  const truth = {};
  const trace = await recordTrace(page, async () => {
    await page.goto(`${server.url + base}?token=secret`);
    truth.streamed = Number(await page.textContent('#streamed'));
    await page.waitForFunction(() => globalThis.act);
    truth.action = await page.evaluate(() => globalThis.act());
    truth.route = await page.evaluate(
      async (url) => (await fetch(url)).json(),
      `${base}/api/route`,
    );
    await page.evaluate(() => globalThis.router.push('/next'));
    for (const name of [`GET ${base || '/'}`, 'work action', 'work route', `GET ${base}/next`])
      await serverEntry(page, name);
    truth.anchor = await page.evaluate(() => {
      const detail = { devtools: { track: 'Test', trackGroup: 'test' } };
      const end = performance.now();
      return (
        performance.timeOrigin +
        performance.measure('anchor', { end, duration: 1, detail }).startTime
      );
    });
  });

  const { tracks } = parseTrace(trace);
  const entriesOn = (track, group = 'tracemark server') =>
    tracks.find((each) => each.group === group && each.track === track).entries;
  const toWallClock = truth.anchor - entriesOn('Test', 'test')[0].start;
  const data = entriesOn('Data');
  const errors = ['streamed', 'action', 'route'].map((name) => {
    // Next.js may render again, to check the page.
    const distance = ({ start }) => Math.abs(start + toWallClock - truth[name]);
    const [work] = data
      .filter((entry) => entry.name === `work ${name}`)
      .sort((a, b) => distance(a) - distance(b));
    expect(work).toMatchObject({ color: 'tertiary', tooltip: 'Some work', props: { name } });
    const query = data[data.indexOf(work) + 1];
    expect(query.name).toBe('query');
    expect(query.start + query.duration).toBeLessThanOrEqual(work.start + work.duration + 0.002);
    return distance(work);
  });
  expect(errors.sort((a, b) => a - b)[1]).toBeLessThan(5);
  expect(entriesOn('Functions').map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Home', 'NextPage', 'gate']),
  );
  expect(await serverNames(page)).not.toContain('work props');

  const timings = await page.evaluate(() =>
    performance
      .getEntriesByType('resource')
      .find(({ name }) => name.endsWith('/api/route'))
      .serverTiming.map(({ name }) => name),
  );
  expect(timings).toEqual(['db', 'tracemark']);
  expect(await treeIn(() => server.output, `GET ${base}/api/route`)).toEqual([
    `GET ${base}/api/route 200 T`,
    '  T  work route',
    '    T  query',
  ]);
  await checkCrowd([page, other], `${base}/api`);
  for (const tab of [page, other]) {
    expect(await tab.evaluate('typeof tracemark.report')).toBe('function');
    expect(tab.problems).toEqual([]);
  }
  expect(server.output).not.toMatch(/__tracemark|Invalid next\.config|Error/);
});

test('Next.js 15 under Turbopack serves through a traced middleware', async () => {
  create(15, {});
  app.edit('middleware.js', 'middleware() {}', 'middleware() { return new Response(); }');
  server = await app.dev('turbopack');
  expect((await fetch(`${server.url}/api/one`)).status).toBe(200);
  await (await fetch(`${server.url}/next`)).text();
  expect(await treeIn(() => server.output, 'GET /next')).toEqual(['GET /next 200 T', '  T  gate']);
});

test('`server: false` leaves the tree, and a traced build has neither', async () => {
  create(16, {}, { server: false, enabled: true });
  server = await app.dev('turbopack');
  const timing = async () => (await fetch(`${server.url}/api/one`)).headers.get('server-timing');
  expect(await timing()).toBe('db;dur=7');
  await treeIn(() => server.output, 'GET /api/one');
  await server.stop();

  app.edit('next.config.js', '"server":false', '"server":true');
  const { status, output } = await app.build('turbopack');
  expect([status, output]).toEqual([0, expect.stringMatching(/○ \/next/)]);
  expect(app.builtFiles(/Some work/, 'server')).not.toEqual([]);
  for (const part of ['static', 'server'])
    expect(app.builtFiles(/x-tracemark|tracemark server/, part)).toEqual([]);
  server = await app.start();
  expect(await timing()).toBe('db;dur=7');
  expect(server.output).not.toContain('work one');
});

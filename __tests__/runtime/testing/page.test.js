// profile(page) in Chromium, against a plain server and one that traces its requests.
const { buildSync } = require('esbuild');
const { profile } = require('tracemark/testing');
const { launchChromium } = require('../../support/browser');
const { COMPILERS } = require('../../support/compilers');
const { ROOT } = require('../../support/project');
const { startServer, until } = require('../../support/web/server');
const { startProgram } = require('../server/harness');

const compile = (code, filename) => COMPILERS.Babel(code, { filename, auto: 'named' }).code;
const APP = buildSync({
  bundle: true,
  write: false,
  stdin: {
    resolveDir: ROOT,
    contents: compile(
      `function boot() {}
      function leave() { localStorage.left = +(localStorage.left ?? 0) + 1; }
      function tiny() {}
      function charge() {}
      async function pay() {
        for (const ms of [30, 30, 30]) charge(await new Promise((done) => setTimeout(done, ms)));
      }
      async function hang() { await new Promise(() => {}); }
      boot();
      for (const type of ['beforeunload', 'pagehide', 'visibilitychange']) addEventListener(type, leave);
      Object.assign(window, { pay, hang, tiny, keysAtStart: Object.keys(localStorage) });
      if (location.hash) location.replace(location.hash.slice(1));`,
      'app.js',
    ),
  },
}).outputFiles[0].text;
const HTML = '<script src="/app.js"></script><button onclick="pay()">Pay</button>';

const SERVER = `
  const { query, tiny } = require('./db.cjs');
  const start = () => traceRequests({ browser: true, log: false });
  let stop = start();
  serve(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    const repeat = async (name, call) => { for (let n = +searchParams.get(name); n--; ) await call(); };
    response.setHeader('content-type', pathname === '/events' ? 'text/event-stream' : 'text/html');
    await repeat('query', query);
    for (let n = +searchParams.get('tiny'); n--; ) tiny();
    if (pathname === '/restart') return (stop(), (stop = start()), response.end());
    if (pathname === '/silent') return console.log('silent');
    if (pathname === '/moved') return response.writeHead(302, { location: '/?query=1' }).end();
    response.write('data: 1\\n\\n');
    await repeat('streamed', () => sleep(20).then(query));
    if (pathname !== '/events') response.end();
    await measure('after', () => repeat('after', () => sleep(20).then(query)));
  });`;

const counts = ({ rows }) => Object.fromEntries(rows.map(({ name, count }) => [name, count]));

let browser, plain, traced, page;
beforeAll(async () => {
  const db = compile(
    'async function query() {}\nfunction tiny() {}\nmodule.exports = { query, tiny };',
    'db.cjs',
  );
  [browser, plain, traced] = await Promise.all([
    launchChromium(),
    startServer({
      '/': HTML,
      '/two': HTML,
      '/framed': `${HTML}<iframe src="/"></iframe>`,
      '/built': `${HTML}<script src="/_next/static/main.js"></script>`,
      '/app.js': APP,
    }),
    startProgram(SERVER, { files: { 'db.cjs': db } }),
  ]);
});
beforeEach(async () => (page = await (await browser.newContext()).newPage()));
afterEach(() => page.context().close());
afterAll(() => Promise.all([browser.close(), plain.close()]));

test('a click holds what it set off, and nothing from before', async () => {
  await page.goto(plain.url);
  const callTiny = () => page.evaluate('for (let n = 0; n < 50000; n++) tiny(); "done"');
  await callTiny();
  let inner;
  const run = await profile(page, async () => {
    inner = await profile(page, () => page.click('button'));
    return callTiny();
  });
  expect(run.result).toBe('done');
  expect(counts(inner)).toEqual({ pay: 1, charge: 3 });
  expect(counts(run)).toEqual({ pay: 1, charge: 3, tiny: 50_000 });
  run.assert({ pay: { total: 60_000 } });
  expect(() => run.assert({ charge: { count: 1 } })).toThrow(/app\.js:4.*3 calls from pay/s);
});

test('no call is lost or doubled over reloads, quick redirects and other origins', async () => {
  const elsewhere = plain.url.replace('127.0.0.1', 'localhost');
  const run = await profile(page, async () => {
    await page.goto(plain.url);
    await page.reload();
    await page.goto(`${plain.url}/two#/`, { waitUntil: 'commit' });
    await page.waitForURL(`${plain.url}/`);
    expect(await page.evaluate('keysAtStart')).toEqual(['left']);
    await page.goto(elsewhere);
    await page.goto(`${elsewhere}/two`);
  });
  expect(run.incomplete).toEqual([]);
  // The page's own tally, as a browser does not send every event to every document.
  const { origins } = await page.context().storageState();
  const tallies = origins.flatMap(({ localStorage }) =>
    localStorage.filter(({ name }) => name === 'left'),
  );
  const leave = tallies.reduce((sum, { value }) => sum + Number(value), 0);
  expect(leave).toBeGreaterThanOrEqual(10);
  expect(counts(run)).toEqual({ boot: 6, leave });
  expect(await page.context().cookies()).toEqual([]);
  expect(counts(await profile(page, () => page.reload()))).toEqual({ boot: 1, leave: 3 });
});

test('frames count, also one that is removed', async () => {
  const run = await profile(page, async () => {
    await page.goto(`${plain.url}/framed`);
    await page.evaluate('document.querySelector("iframe").remove()');
  });
  run.assert({ boot: { count: 2 } });
  expect(counts(run).boot).toBe(2);
});

test('a document that could not hand over its calls fails every budget', async () => {
  await page.goto(plain.url);
  await page.evaluate('Storage.prototype.setItem = () => { throw new Error("full"); }; 0');
  const work = () => page.evaluate('tiny()').then(() => page.reload());
  const run = await profile(page, work, { timeout: 200 });
  expect(() => run.assert({ boot: { count: 9 } })).toThrow('before it had handed over');
});

test('a call that never ends is unfinished, and page.clock leaves counts alone', async () => {
  await page.goto(plain.url);
  const stuck = await profile(page, () => page.evaluate('void hang()'), { timeout: 50 });
  expect(stuck.unfinished).toEqual([{ name: 'hang', file: 'app.js', line: 8, count: 1 }]);
  await page.clock.install();
  const run = await profile(page, () => page.click('button').then(() => page.clock.runFor(100)));
  expect(counts(run)).toEqual({ pay: 1, charge: 3 });
  expect(() => run.assert({ pay: { max: 1e6 } })).toThrow('page.clock');
});

test('work that throws, a bad option and a page with no traced code all fail', async () => {
  await expect(profile(page, () => JSON.parse('{'))).rejects.toThrow(SyntaxError);
  await expect(profile(page, () => {}, { timeout: '1' })).rejects.toThrow('needs timeout to be');
  expect(await page.context().cookies()).toEqual([]);
  const run = await profile(page, () => page.setContent('<p>Plain'));
  expect(() => run.assert({ pay: { count: 0 } })).toThrow(/Nothing at all.*production build/);
});

test('a page of Next.js with no dev server cannot pass count: 0 for code out of sight', async () => {
  const run = await profile(page, () => page.goto(`${plain.url}/built`));
  run.assert({ boot: { count: 1 } });
  expect(() => run.assert({ query: { count: 0 } })).toThrow('a production build never does');
});

test('a page that closes in the work keeps the calls of its documents', async () => {
  const work = () =>
    page
      .goto(plain.url)
      .then(() => page.goto('about:blank'))
      .then(() => page.close());
  const run = await profile(page, work);
  expect([counts(run), run.incomplete]).toEqual([{ boot: 1, leave: 3 }, []]);
});

describe("the server's calls", () => {
  const send = (path, options) =>
    page.evaluate((args) => void fetch(...args).catch(() => {}), [path, options]);

  test('are exact at any number, when throttled, streamed, redirected or after the response', async () => {
    await page.goto(`${traced.url}/?tiny=200000&query=2000`);
    const run = await profile(page, async () => {
      await page.goto(`${traced.url}/moved?query=20000&tiny=50000`);
      await send('/stream?streamed=5&after=3');
    });
    expect(run.incomplete).toEqual([]);
    expect(counts(run)).toEqual({ query: 20_009, tiny: 50_000, after: 2 });
    expect(() => run.assert({ query: { count: 1 } })).toThrow('20000 calls from GET /moved');
  });

  test('leave out other pages and clients, and take in a request that was given up', async () => {
    const other = await page.context().newPage();
    const [run, otherRun] = await Promise.all([
      profile(page, async () => {
        await page.goto(`${traced.url}/?query=1&streamed=3`);
        await send('/silent?query=10');
        await until(() => traced.output.includes('silent'));
        await page.goto(traced.url);
      }),
      profile(other, () => other.goto(`${traced.url}/?query=100&streamed=3`)),
      fetch(`${traced.url}/?query=1000`),
    ]);
    expect([run, otherRun].map((it) => [counts(it).query, it.incomplete])).toEqual([
      [14, []],
      [103, []],
    ]);
  });

  test('are said to be lost when the server has restarted', async () => {
    const work = () =>
      page.goto(`${traced.url}/?query=5`).then(() => fetch(`${traced.url}/restart`));
    const run = await profile(page, work, { timeout: 50 });
    expect(() => run.assert({ query: { count: 0 } })).toThrow('did not hand over all its calls');
  });

  test('are said to be cut when a request has not ended, or came without the cookie', async () => {
    await page.goto(traced.url);
    const listen = () =>
      page.evaluate(
        `new Promise((done) => (new EventSource('/events?query=2').onmessage = () => done()))`,
      );
    const events = await profile(page, listen);
    expect([counts(events).query, events.incomplete]).toEqual([2, []]);
    const open = await profile(page, () => send('/events?query=1'), { timeout: 300 });
    expect(() => open.assert({ query: { count: 9 } })).toThrow('GET /events had not ended 300 ms');
    const bare = await profile(page, () => send('/?query=1', { credentials: 'omit' }));
    expect(() => bare.assert({ query: { count: 0 } })).toThrow("without the profile's cookie");
  });
});

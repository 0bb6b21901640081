/* global tracemark, work, calls */
const fs = require('node:fs');
const { launchChromium } = require('../../support/browser.js');
const { startServer, startSlowLink, tally, until } = require('../../support/web/server.js');

const HOUR = 3_600_000;
const FILES = {
  '/': '<script src="/tracemark.js"></script>',
  '/next': 'The next page',
  '/tracemark.js': fs.readFileSync(require.resolve('../../../dist/tracemark.min.js')),
  '/worker.js': `
    importScripts(origin + '/tracemark.js');
    tracemark.sendTo('/spans');
    for (let count = 0; count < 10; count++) tracemark.measure('in a worker', () => {});
    setTimeout(() => postMessage('a second later'), 1000);`,
};

let browser, page, server, other, link, problems;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());
afterEach(async () => {
  await page.close();
  await server.close();
  await other?.close();
  link?.close();
  other = link = undefined;
  expect(problems).toEqual([]);
});

async function open(answer, { headers, delay } = {}) {
  server = await startServer(FILES, answer, headers);
  link = delay && (await startSlowLink(server.url, delay));
  page = await browser.newPage();
  problems = [];
  page.on('pageerror', (error) => problems.push(error));
  page.on('console', (message) => message.type() === 'warning' && problems.push(message.text()));
  await page.goto((link ?? server).url);
  await page.evaluate(() => {
    window.work = (count, name = 'work') => {
      while (count--) tracemark.measure(name, () => {});
    };
    window.calls = [];
    for (const [holder, name] of [
      [window, 'fetch'],
      [navigator, 'sendBeacon'],
    ]) {
      const real = holder[name].bind(holder);
      holder[name] = (...args) => (
        calls.push(args[1].keepalive ? 'keepalive' : name),
        real(...args)
      );
    }
  });
}

/** A headless page never goes to the background by itself. */
function hide() {
  return page.evaluate(() => {
    Object.defineProperty(document, 'visibilityState', { value: 'hidden' });
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
  });
}

const names = ({ posts } = server) => posts.flatMap(({ spans }) => spans.map(({ name }) => name));

test('a visible page uses fetch, and another origin needs no CORS headers', async () => {
  await open();
  other = await startServer();
  await page.evaluate((url) => {
    const stop = tracemark.sendTo(url, { batchSize: 2, timeout: 60_000 });
    work(3);
    return stop();
  }, other.url);
  expect(other.posts.map(({ spans, dropped }) => [spans.length, dropped])).toEqual([
    [2, 0],
    [1, 0],
  ]);
  expect(await page.evaluate(() => calls)).toEqual(['keepalive', 'keepalive']);
});

const all = (count) => ({ arrived: count, distinct: count, dropped: 0 });
const expectOneWarning = () =>
  expect(problems.splice(0)).toEqual([expect.stringContaining('did not take')]);

test.each([
  [
    'a server that forbids other origins to load its answers',
    { 'cross-origin-resource-policy': 'same-origin' },
    {},
  ],
  ['a page that forbids loading them', {}, { 'cross-origin-embedder-policy': 'require-corp' }],
])('all arrives, and is not sent over and over, with %s', async (_, ofAnswer, headers) => {
  await open(undefined, { headers });
  other = await startServer({}, (response) => response.writeHead(200, ofAnswer).end());
  await page.evaluate(
    (url) => ((window.end = tracemark.sendTo(url, { limit: 2000 })), work(2000)),
    other.url,
  );
  await until(() => names(other).length >= 2000);
  await page.evaluate(() => (work(500), window.end()));
  expect(tally(other.posts)).toEqual(all(2500));
  // A hidden answer that beats the page's next task looks like a spent quota. Only a batch that
  // went on without `keepalive` for that reason may come twice.
  const plainRequests = (await page.evaluate(() => calls)).filter((call) => call === 'fetch');
  const full = other.posts.filter(({ spans }) => spans.length);
  const repeats = full.length - new Set(full.map(({ sequence }) => sequence)).size;
  expect(repeats).toBeLessThanOrEqual(Math.min(plainRequests.length, 2));
});

test('a server on another origin that was down gets what it missed', async () => {
  await open();
  other = await startServer();
  await other.close();
  const failed = page.waitForEvent('requestfailed');
  await page.evaluate((url) => (tracemark.sendTo(url), work(600)), other.url);
  await failed;
  await other.reopen();
  await until(() => names(other).length >= 600);
  expect(tally(other.posts)).toEqual(all(600));
});

test("with `cors`, another origin's status is read", async () => {
  await open();
  other = await startServer({}, (response, count) =>
    response.writeHead(count > 1 ? 200 : 503, { 'access-control-allow-origin': '*' }).end(),
  );
  await page.evaluate((url) => {
    const stop = tracemark.sendTo(url, { cors: true, timeout: 60_000 });
    work(3);
    return stop();
  }, other.url);
  expect(other.posts.map(({ sequence }) => sequence)).toEqual([0, 0]);
  expectOneWarning();
});

test('a redirect to a page, as a sign-in is, counts as a loss', async () => {
  await open((response, count) =>
    count === 1 ? response.writeHead(302, { location: '/next' }).end() : response.end(),
  );
  await page.evaluate(() => {
    const stop = tracemark.sendTo('/spans', { batchSize: 2, timeout: 60_000 });
    work(3);
    return stop();
  });
  expect(server.posts.at(-1).dropped).toBe(2);
  expect(problems.splice(0)).toEqual([expect.stringContaining('(a redirect to a page)')]);
});

test('a page that is hidden sends at once, in a way that outlives it, and tries again', async () => {
  await open((response, count) => response.writeHead(count > 1 ? 200 : 503).end());
  await page.evaluate((interval) => (tracemark.sendTo('/spans', { interval }), work(3)), HOUR);
  await hide();
  await until(() => server.posts.length === 2);
  expect(tally(server.posts)).toEqual(all(3));
  expect(await page.evaluate(() => calls)).toEqual(['keepalive', 'keepalive']);
  expectOneWarning();
});

test("what is past a hidden page's share of the quota goes too", async () => {
  await open();
  await page.evaluate((hour) => {
    tracemark.sendTo('/spans', { interval: hour, timeout: hour, batchSize: 10_000 });
    work(2000);
  }, HOUR);
  await hide();
  await until(() => names().length >= 2000);
  const ids = server.posts.flatMap(({ spans }) => spans.map(({ id }) => id));
  expect(new Set(ids).size).toBe(2000);
  expect(server.posts.map(({ sequence }) => sequence).sort((a, b) => a - b)).toEqual([
    ...server.posts.keys(),
  ]);
});

test("leaving sends all, past a hung request and with the app's last spans", async () => {
  await open((response, count) => count > 1 && response.end());
  await page.evaluate((hour) => {
    tracemark.sendTo('/spans', { interval: hour, timeout: hour, batchSize: 2 });
    addEventListener('pagehide', () => work(1, 'on pagehide'));
    addEventListener('visibilitychange', () => work(1, 'on visibilitychange'));
    work(2);
  }, HOUR);
  await until(() => server.posts.length);
  await page.evaluate(() => work(1, 'waiting'));
  await page.goto(`${server.url}/next`);
  await until(() => names().length >= 5);
  expect(names().sort()).toEqual(['on pagehide', 'on visibilitychange', 'waiting', 'work', 'work']);
});

test.each([
  ['a full batch under way', 200, (reload) => setTimeout(reload, 10)],
  ['more than the share of the quota', 350, (reload) => setTimeout(reload, 10)],
  ['a call of stop()', 350, (reload, stop) => (stop(), reload())],
])('a reload on a slow link loses nothing after %s', async (_, count, end) => {
  await open(undefined, { delay: 50 });
  const reloaded = page.waitForEvent('load');
  await page.evaluate(`{
    const stop = tracemark.sendTo('/spans');
    work(${count});
    (${end})(() => location.reload(), stop);
  }`);
  await reloaded;
  await until(() => names().length >= count);
  expect(names()).toHaveLength(count);
  expect(tally(server.posts)).toEqual(all(count));
});

test('a page that is left with more than any quota holds says how many spans it had', async () => {
  await open(undefined, { delay: 50 });
  await page.evaluate(() => (tracemark.sendTo('/spans', { batchSize: 10_000 }), work(3000)));
  await page.reload();
  await until(() => names().length >= 300);
  expect(new Set(server.posts.map(({ total }) => total))).toEqual(new Set([3000]));
});

test.each(['its own', 'another'])(
  'a plain request goes to %s origin if the app has spent the quota',
  async (which) => {
    await open((response, count) => count > 1 && response.end());
    other = await startServer({}, (response) =>
      response.writeHead(200, { 'cross-origin-resource-policy': 'same-origin' }).end(),
    );
    const collector = which === 'another' ? other : server;
    await page.evaluate(() =>
      navigator.sendBeacon('/app', JSON.stringify({ spans: [], fill: 'x'.repeat(65_000) })),
    );
    await until(() => server.posts.length);
    await page.evaluate(
      (url) => (tracemark.sendTo(url, { timeout: 60_000 }), work(200)),
      collector.url,
    );
    await until(() => names(collector).length >= 200);
    expect(names(collector)).toHaveLength(200);
    expect((await page.evaluate(() => calls)).slice(1, 3)).toEqual(['keepalive', 'fetch']);
  },
);

test.each([
  ['hidden', 33_000, 'visibilitychange', hide, true],
  ['left', 10_000, 'visibilitychange', () => page.reload(), true],
  ['left', 10_000, 'pagehide', () => page.reload(), true],
  ['left', 33_000, 'visibilitychange', () => page.reload(), false],
])(
  'when the page is %s, the app can send %i bytes on %s',
  async (_, bytes, type, end, isRoomForAll) => {
    await open((response) => setTimeout(() => response.end(), 300));
    await page.evaluate(
      ([bytes, type]) => {
        tracemark.sendTo('/spans', { batchSize: 10_000, interval: 3_600_000 });
        const body = JSON.stringify({ spans: [], fromApp: 'x'.repeat(bytes) });
        addEventListener(type, () => navigator.sendBeacon('/app', body));
        work(320);
      },
      [bytes, type],
    );
    await end();
    await until(() => server.posts.some(({ fromApp }) => fromApp));
    await until(() => names().length >= (isRoomForAll ? 320 : 150));
    expect(tally(server.posts).distinct).toBe(names().length);
  },
);

test.each([
  ['a worker', async () => '/worker.js'],
  ['a blob worker', async () => URL.createObjectURL(await (await fetch('/worker.js', {})).blob())],
])('%s sends to a path, soon enough for a reload a second later', async (_, findScript) => {
  await open();
  await page.evaluate(
    async (script) => {
      const worker = new Worker(script);
      await new Promise((resolve, reject) =>
        Object.assign(worker, { onmessage: resolve, onerror: reject }),
      );
    },
    await page.evaluate(findScript),
  );
  await page.reload();
  await until(() => server.posts.length);
  expect(names()).toEqual(Array(10).fill('in a worker'));
});

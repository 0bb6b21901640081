/* global tracemark, work, calls */
const fs = require('node:fs');
const { launchChromium } = require('../support/browser.js');
const { startServer, until } = require('./server.js');

const HOUR = 3_600_000;
const FILES = {
  '/': '<script src="/tracemark.js"></script>',
  '/next': 'The next page',
  '/tracemark.js': fs.readFileSync(require.resolve('../../dist/tracemark.min.js')),
  '/worker.js': `
    importScripts('/tracemark.js');
    tracemark.sendTo('/spans', { interval: 1 });
    tracemark.measure('in a worker', () => {});`,
};

let browser, page, server, problems;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());
afterEach(async () => {
  await page.close();
  await server.close();
  expect(problems).toEqual([]);
});

async function open(answer) {
  server = await startServer(FILES, answer);
  page = await browser.newPage();
  problems = [];
  page.on('pageerror', (error) => problems.push(error));
  page.on('console', (message) => message.type() === 'warning' && problems.push(message.text()));
  await page.goto(server.url);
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
      holder[name] = (...args) => (calls.push(name), real(...args));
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
  const other = await startServer();
  await page.evaluate((url) => {
    const stop = tracemark.sendTo(url, { batchSize: 2, timeout: 60_000 });
    work(3);
    return stop();
  }, other.url);
  await other.close();
  expect(other.posts.map(({ spans, dropped }) => [spans.length, dropped])).toEqual([
    [2, 0],
    [1, 0],
  ]);
  expect(await page.evaluate(() => calls)).toEqual(['fetch', 'fetch']);
});

test('a page that is hidden uses a beacon', async () => {
  await open();
  await page.evaluate((interval) => (tracemark.sendTo('/spans', { interval }), work(3)), HOUR);
  await hide();
  await until(() => names().length === 3);
  expect(await page.evaluate(() => calls)).toEqual(['sendBeacon']);
});

test("what is past the browser's allowance for beacons goes by fetch", async () => {
  await open();
  await page.evaluate((hour) => {
    tracemark.sendTo('/spans', { interval: hour, timeout: hour, batchSize: 10_000 });
    work(2000);
  }, HOUR);
  await hide();
  await until(() => names().length >= 2000);
  const ids = server.posts.flatMap(({ spans }) => spans.map(({ id }) => id));
  expect(new Set(ids).size).toBe(2000);
  expect(server.posts.map(({ sequence }) => sequence).sort()).toEqual([...server.posts.keys()]);
  expect(await page.evaluate(() => calls)).toEqual(expect.arrayContaining(['sendBeacon', 'fetch']));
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

test('a worker sends too', async () => {
  await open();
  await page.evaluate(() => void (window.worker = new Worker('/worker.js')));
  await until(() => server.posts.length);
  expect(names()).toEqual(['in a worker']);
});

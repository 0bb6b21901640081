const { profile } = require('tracemark/testing');
const { launchChromium } = require('../../support/browser');
const { createApp, until } = require('../../support/next');
const { run } = require('../../support/project');
const { N_PLUS_ONE, page: source, serverComponentFiles } = require('./orders');

const BUDGET = { query: { count: 2 } };

let app, browser, server;
beforeAll(() => {
  app = createApp();
  app.write({
    ...serverComponentFiles(),
    'next.config.js': `module.exports = require('tracemark/next').withTracemark({ agentRules: false, experimental: { agentUpgrade: false } });`,
    'jest.config.js': `module.exports = require('next/jest')({ dir: './' })({ testEnvironment: 'node' });`,
    'app/layout.js': `export default ({ children }) => <html><body>{children}</body></html>;`,
    'app/page.js': `import Link from 'next/link';\nexport default () => <Link href="/orders">Orders</Link>;`,
  });
});
afterAll(async () => {
  await Promise.all([browser?.close(), server?.stop()]);
  app.remove();
});

test('next/jest finds an N+1 query in a Server Component, as the docs say', async () => {
  const args = [require.resolve('jest/bin/jest'), '-i', '--cacheDirectory=node_modules/.cache'];
  const { stderr } = await run(process.execPath, args, {
    cwd: app.folder,
    env: { FORCE_COLOR: '0' },
  });
  expect(stderr).toMatch(N_PLUS_ONE);
});

test('a page of `next dev` fails its budget with the N+1 query, and passes without', async () => {
  [browser, server] = await Promise.all([
    launchChromium(),
    app.dev('turbopack').then((it) => (server = it)),
  ]);
  const page = await browser.newPage();
  page.setDefaultTimeout(100_000);
  const visit = () => profile(page, () => page.goto(`${server.url}/orders`));

  const first = await visit();
  expect(first.incomplete).toEqual([]);
  expect(() => first.assert(BUDGET)).toThrow(N_PLUS_ONE);
  expect(() => first.assert(BUDGET)).toThrow('← GET /orders');

  await page.goto(server.url);
  await page.waitForFunction(() =>
    Object.keys(document.querySelector('a')).some((key) => /^__reactProps/.test(key)),
  );
  const clicked = await profile(page, () => page.click('a'), { timeout: 100_000 });
  expect(() => clicked.assert(BUDGET)).toThrow(N_PLUS_ONE);

  await page.goto('about:blank');
  app.write({ 'app/orders/page.jsx': source('fixed') });
  await until(async () => (await (await fetch(`${server.url}/orders`)).text()).includes('"fixed"'));
  const fixed = await visit();
  fixed.assert(BUDGET);
  expect(fixed.rows.map(({ name, count }) => `${name} ${count}`).sort()).toEqual([
    'List 1',
    'Order 5',
    'query 2',
  ]);
}, 300_000);

const fs = require('node:fs');
const path = require('node:path');
const { launchChromium, locateBrowser } = require('../../support/browser');
const { fetchChromium } = require('../../support/fetch-chromium');
const { modulesOf } = require('../../support/hosts');
const { createApp, until } = require('../../support/next');
const { expectShown, guideAt, patch } = require('../guide');
const { linkCommand, shell } = require('../reader');

const guide = guideAt('docs/guides/slow-page.md');
const ciGuide = guideAt('docs/guides/ci.md');
const readme = guideAt('README.md');
const LAYOUT = `export default function Layout({ children }) {
  return <html><body>{children}</body></html>;
}`;

/** Sets up the CI guide's tests of the page. Returns the way to run them. */
function addPlaywright(app, url) {
  const scope = path.join(modulesOf('guides'), '@playwright');
  fs.symlinkSync(scope, path.join(app.folder, 'node_modules/@playwright'));
  linkCommand(app.folder, 'playwright', '@playwright/test/cli.js');
  const { 'playwright.config.mjs': config, ...specs } = ciGuide.files(
    'playwright.config.mjs',
    'e2e/queries.spec.js',
    'e2e/renders.spec.js',
  );
  // Playwright finds that server running, and starts no other.
  expect(config).toContain(`command: '${guide.take('sh').trim()}'`);
  for (const [name, text] of Object.entries({ ...specs, 'guide.config.mjs': config }))
    app.write({ [name]: text.replaceAll('http://localhost:3000', url) });

  const installed = process.env.CHROMIUM !== 'fetch' && locateBrowser('CHROMIUM');
  const { executablePath, env } = installed ? { executablePath: installed } : fetchChromium();
  const launchOptions = { executablePath, args: ['--disable-gpu', '--disable-quic'] };
  const forThisMachine = {
    use: { launchOptions },
    workers: 1,
    timeout: 90_000,
    expect: { timeout: 30_000 },
  };
  app.write({
    'playwright.config.mjs': `import config from './guide.config.mjs';
      export default { ...config, ...${JSON.stringify(forThisMachine)} };`,
  });
  const command = ciGuide.take('sh', 'playwright').trim();
  return ({ only = '', status } = {}) => shell(app.folder, `${command} ${only}`, { status, env });
}

describe('why is this page slow', () => {
  let app, server, browser, playwright;

  beforeAll(async () => {
    app = createApp();
    app.write({
      'app/layout.jsx': LAYOUT,
      ...guide.files('next.config.mjs', 'lib/db.js'),
      ...guide.files('app/orders/page.jsx', 'app/orders/order-list.jsx'),
    });
    // That is what `dev` runs, on a free port of the loopback and offline.
    expect(guide.take('sh')).toBe('npx next dev\n');
    [server, browser] = await Promise.all([app.dev('turbopack'), launchChromium()]);
    // As the guide says, the first request waits for the compiler.
    await (await fetch(`${server.url}/orders`)).text();
    playwright = addPlaywright(app, server.url);
  });

  afterAll(async () => {
    await browser?.close();
    await server?.stop();
    app.remove();
  });

  /** What the terminal gets for a request, once the server has the edit that leads to `text`. */
  const terminalWith = (text) =>
    until(
      async () => {
        const from = server.output.length;
        await (await fetch(`${server.url}/orders`)).text();
        await until(
          () => /GET \/orders \d+ [\d.]+ ms\n.*Orders\n/s.test(server.output.slice(from)),
          () => server.output,
        );
        return server.output.includes(text, from) && server.output.slice(from);
      },
      () => `${text} in:\n${server.output}`,
    );

  /** Waits until the page's own script has the call of `memo`. */
  const untilMemoised = () =>
    until(async () => {
      const read = async (url) => (await fetch(server.url + url)).text();
      const urls = (await read('/orders')).match(/\/_next\/static\/[^"\\]+\.js/g) ?? [];
      const scripts = await Promise.all([...new Set(urls)].map(read));
      const own = scripts.find((script) => script.includes('isChosen'));
      return own && /\bmemo\b/.test(own);
    });

  async function reportOfClick() {
    const page = await browser.newPage();
    await page.goto(`${server.url}/orders`);
    // The last row, as React may pause between rows, and the rest would render after `reset()`.
    await page.waitForFunction(() =>
      Object.keys([...document.querySelectorAll('[aria-pressed]')].at(-1)).some((key) =>
        key.startsWith('__reactProps'),
      ),
    );
    await page.evaluate(guide.take('js', 'tracemark.reset()'));
    await page.locator('[aria-pressed]').first().click();
    await page.locator('[aria-pressed=true]').waitFor();
    const [message] = await Promise.all([
      page.waitForEvent('console', (each) => each.text().includes('total ms')),
      page.evaluate(guide.take('js', 'tracemark.report()')),
    ]);
    await page.close();
    return message.text().replace(/^%s /, '');
  }

  test('the terminal shows the query for each row, and that the fix ends it', async () => {
    const printed = await terminalWith('query ×21\n');
    expectShown(guide.take('text', 'GET /orders', 0), printed);
    expectShown(readme.take('text'), printed);
    patch(app.folder, guide.take('diff', 'page.jsx'));
    expectShown(guide.take('text', 'GET /orders', 1), await terminalWith('query ×2\n'));
  });

  test('the console shows the needless renders, and that the fix ends them', async () => {
    expectShown(guide.take('text', 'OrderList', 0), await reportOfClick());
    patch(app.folder, guide.take('diff', 'order-list.jsx'));
    await untilMemoised();
    expectShown(guide.take('text', 'OrderList', 1), await reportOfClick());
  });

  test("the CI guide's tests pass on the mended page", async () => {
    expect(await playwright()).toContain('2 passed');
  });

  test('its test of the queries fails when the query for each row comes back', async () => {
    patch(app.folder, guide.take('diff', 'page.jsx'), { undo: true });
    await terminalWith('query ×21\n');
    expectShown(ciGuide.take('text', 'query'), await playwright({ only: 'queries', status: 1 }));
  });

  test("the README's config and test are those that ran", () => {
    expect(readme.files('next.config.mjs', 'e2e/queries.spec.js')).toEqual({
      ...guide.files('next.config.mjs'),
      ...ciGuide.files('e2e/queries.spec.js'),
    });
  });
});

const fs = require('node:fs');
const path = require('node:path');
const { launchChromium } = require('../../support/browser');
const { ROOT } = require('../../support/project');
const { startProgram } = require('../../runtime/server/harness');
const { checkCrowd, openTab, serverEntry } = require('./timeline');

jest.setTimeout(200_000);

const files = {
  'work.js': fs.readFileSync(path.join(__dirname, 'app/work.js'), 'utf8'),
  'index.html': '<script type="module" src="/main.js"></script>',
  'own.html': '<script type="module">globalThis.tracemark ??= "mine";</script>',
  'main.js': '// @trace\nfunction boot() {}\nboot();',
};

const start = (source, options = {}) =>
  startProgram(
    `const plugin = require('tracemark/vite')(${JSON.stringify(options)});
    const api = (vite) => async (request, response, next) => {
      if (!request.url.startsWith('/api/')) return next();
      const { work } = await vite.ssrLoadModule('/work.js');
      response.end(String(await work(request.url.slice(5))));
    };
    const listening = {
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0 },
      // The package is linked here. One that is installed is left external by itself.
      ssr: { external: ['tracemark'] },
      plugins: [{ name: 'api', configureServer: (vite) => void vite.middlewares.use(api(vite)) }, plugin],
    };
    import('vite').then(async ({ build, createServer }) => { ${source} });`,
    { files, links: { vite: undefined, '@babel': undefined } },
  );

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

test('the dev server needs no set-up, also after a restart', async () => {
  const program = await start(`
    const vite = await (await createServer(listening)).listen();
    await vite.restart();
    announce(vite.httpServer);`);
  const tabs = [await openTab(browser), await openTab(browser)];
  await tabs[0].goto(program.url);
  await tabs[1].goto(`${program.url}/own.html`);
  await checkCrowd(tabs, '/api');
  expect(await program.tree('GET /api/t0n0')).toEqual([
    'GET /api/t0n0 200 T',
    '  T  work t0n0',
    '    T  query',
  ]);
  expect(await tabs[0].evaluate('tracemark.summary().map(({ name }) => name)')).toEqual(['boot']);
  expect((await tabs[0].evaluate('Object.keys(tracemark)')).sort()).toEqual(
    Object.keys(require(ROOT)).sort(),
  );
  expect(await tabs[1].evaluate('tracemark')).toBe('mine');
  expect([program.errors, ...tabs.flatMap(({ problems }) => problems)]).toEqual(['']);
});

test("in middleware mode, a page that the app writes gets the spans of the app's handlers", async () => {
  const program = await start(`
    const server = http.createServer();
    const vite = await createServer({
      ...listening, appType: 'custom', plugins: [plugin], server: { middlewareMode: true, hmr: { server } },
    });
    serve((request, response) => vite.middlewares(request, response, () => {
      response.setHeader('content-type', 'text/html');
      measure('render', () => response.end('<script type="module" src="/@vite/client"></script>'));
    }), server);`);
  const page = await openTab(browser);
  await page.goto(program.url);
  await serverEntry(page, 'render');
});

test('with `enabled: false` the dev server is as it was', async () => {
  const program = await start(
    'announce((await (await createServer(listening)).listen()).httpServer);',
    { enabled: false },
  );
  const response = await fetch(`${program.url}/@vite/client`);
  expect(response.headers.get('server-timing')).toBeNull();
  expect(await response.text()).not.toContain('dev-page');
});

test('a traced build holds none of it', async () => {
  const program = await start(
    `const { output } = await build({ ...listening, build: { write: false } });
    serve((request, response) => response.end(output.map(({ code }) => code).join()));`,
    { enabled: true },
  );
  const code = await (await fetch(program.url)).text();
  expect(code).toContain('boot');
  expect(code).not.toMatch(/x-tracemark|tracemark server/);
});

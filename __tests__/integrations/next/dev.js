// What `next dev` must do with the example. Each bundler has a test file, so two workers share it.
const { launchChromium } = require('../../support/browser');
const { openPage, spanFrom, until } = require('../../support/next');
const { createExample } = require('./example');

const INSIDE = 60;
const OUTSIDE = 300;

function describeDev(bundler, variants) {
  jest.setTimeout(400_000);
  let browser;
  beforeAll(async () => (browser = await launchChromium()));
  afterAll(() => browser.close());
  describe.each(variants)(`next dev under ${bundler}, with %j`, (variant) =>
    testExample(bundler, () => browser, variant, variant === variants[0]),
  );
}

function testExample(bundler, browser, { compiler, reactCompiler = false }, isFirst) {
  let app, server, page;
  const open = async (route) => (page = await openPage(browser(), server.url + route));
  const serverSpan = (name) => spanFrom(app.serverSpans, name);
  const press = (name) => page.getByRole('button', { name }).click();
  const setDelay = (where, ms) => page.fill(`[name=${where}]`, String(ms));

  /** Turbopack loses an edit that comes while it is still subscribing a new page to updates. */
  async function saveUntilShown(file, text) {
    const shown = () => page.getByText(text).waitFor({ timeout: 15_000 });
    // Only a save that changes the compiled output is sent.
    const saveAgain = () => app.write({ [file]: `${app.read(file)}globalThis.saved = true;\n` });
    await until(
      () => shown().then(() => true, saveAgain),
      () => text,
    );
  }

  beforeAll(async () => {
    app = createExample({ compiler, reactCompiler });
    server = await app.dev(bundler);
  });
  afterEach(async () => {
    const problems = page?.problems ?? [];
    await page?.close();
    page = undefined;
    expect(problems).toEqual([]);
  });
  afterAll(async () => {
    await server?.stop();
    app.remove();
  });

  test("times Server Components, a 'use cache' function and an element with a function prop", async () => {
    const html = await (await fetch(server.url)).text();
    expect(html).toContain('€11.50');
    expect(await serverSpan('Home')).toMatchObject(app.place('app/page.tsx', 'function Home'));
    const load = await serverSpan('loadCoffees');
    expect(load).toMatchObject({ track: 'Data', ...app.place('lib/catalog.ts', 'loadCoffees') });
    expect(load.duration).toBeGreaterThan(35);
    const shelves = app.serverSpans().filter(({ name }) => name === 'shelf');
    expect(shelves[0]).toMatchObject({
      props: { phase: 'server' },
      ...app.place('app/page.tsx', '<Shelf'),
    });
    expect(Math.max(...shelves.map(({ duration }) => duration))).toBeGreaterThan(35);
    await until(() => /\d m?s {2}Home\n/.test(server.output));
    expect(server.output).not.toMatch(/Invalid next.config|webpack. config|Error/);
  });

  // These are slow, and what they time does not depend on the compiler.
  if (isFirst) {
    test('the dashboard, user panel and Suspense section follow a deep delay, not a sibling', async () => {
      await open('/dashboard');
      expect(await page.span('dashboard', 'mount')).toMatchObject(
        app.place('app/dashboard/dashboard.tsx', '<div>'),
      );
      await setDelay('inside', INSIDE);
      await press('Load orders');
      expect((await page.span('orders', 'suspense')).duration).toBeGreaterThan(INSIDE * 10 - 5);
      expect((await serverSpan('GET /api/orders')).duration).toBeGreaterThan(INSIDE * 10 - 5);

      await page.forgetSpans();
      await press('Switch user');
      expect(await page.span('user Bo', 'update')).toMatchObject({ props: { role: 'barista' } });
      expect(await page.span('switchUser')).toMatchObject({
        props: { 'user.name': 'Ada' },
        ...app.place('app/dashboard/user-panel.tsx', 'const switchUser'),
      });

      await setDelay('outside', OUTSIDE);
      for (const inside of [INSIDE / 2, INSIDE * 2]) {
        await page.forgetSpans();
        await setDelay('inside', inside);
        for (const name of ['dashboard', 'user Bo', 'orders']) {
          const { busy, duration } = await page.span(name, 'update');
          expect(busy).toBeGreaterThan(inside - 1);
          // The sibling renders later in the same commit.
          expect(duration - busy).toBeGreaterThan(OUTSIDE - 1);
        }
      }
      const drawn = await page.evaluate(() => performance.getEntriesByName('bar Guji')[0].detail);
      expect(drawn.devtools).toMatchObject({ track: 'React', color: 'secondary' });
    });

    test('the checkout is one flow, through the proxy, a server action and a decorated class', async () => {
      await open('/checkout');
      await page.hydrated();
      await setDelay('inside', INSIDE);
      await setDelay('outside', OUTSIDE * 2);
      for (const action of ['To delivery', 'To payment', 'Pay']) await press(action);
      await page.getByText('You paid €38.75').waitFor();

      const flow = await page.span('checkout', 'flow');
      expect(flow.props.outcome).toBe('done');
      // Each of the three steps has rendered with both delays, and StrictMode doubles them.
      expect(flow.busy).toBeGreaterThan(3 * INSIDE);
      expect(flow.busy).toBeLessThan(3 * OUTSIDE * 4);
      expect(flow.duration).toBeGreaterThan(3 * OUTSIDE * 4);

      expect(await serverSpan('proxy /checkout')).toMatchObject({ file: 'proxy.ts' });
      const action = await serverSpan('placeOrder');
      expect(action).toMatchObject(app.place('app/checkout/actions.ts', 'function placeOrder'));
      expect(action.duration).toBeGreaterThan(55);
      const total = await serverSpan('Cart.total');
      expect(total).toMatchObject({ file: 'lib/cart.ts', parentId: action.id });
      expect(await serverSpan('shipping')).toMatchObject({ parentId: total.id });
    });
  }

  test('traces the Pages Router on both sides', async () => {
    await open('/about');
    const place = app.place('pages/about.tsx', 'function About');
    expect(await page.span('About')).toMatchObject(place);
    expect(await page.span('story', 'mount')).toMatchObject(app.place('pages/about.tsx', '<p>'));
    expect(await serverSpan('About')).toMatchObject(place);
    expect(await serverSpan('getServerSideProps')).toMatchObject({ track: 'Server' });
  });

  test('keeps directives and other decorators working', async () => {
    await open('/cases');
    expect(await page.textContent('#values')).toBe('only hello Ada 9');
    expect(await serverSpan('onlyComment')).toMatchObject({ line: 2 });
    expect(await serverSpan('greet Ada')).toMatchObject({ file: 'app/cases/cached.ts' });
    expect(await serverSpan('Prices.double')).toMatchObject(
      app.place('app/cases/prices.ts', 'double('),
    );
    await page.hydrated();
    await press('Send');
    expect(await serverSpan('inlineAction')).toMatchObject(
      app.place('app/cases/page.tsx', 'function inlineAction'),
    );
    await until(() => server.output.includes('action got a note from the closure'));
  });

  test('times statements, on the server and around a hook', async () => {
    await open('/cases');
    expect(await serverSpan('cachedGreeting')).toMatchObject(
      app.place('app/cases/page.tsx', 'const greeting'),
    );
    expect(await page.span('useState')).toMatchObject(
      app.place('app/cases/counter.tsx', 'const [count'),
    );
  });

  test('annotated elements keep their keys, refs and props', async () => {
    await open('/cases');
    await page.span('row x', 'mount');
    await page.fill('[name=x]', 'typed');
    await press('Reverse');
    await page.waitForSelector('[name=y] + [name=x]');
    expect(await page.inputValue('[name=x]')).toBe('typed');
    await press('Slot');
    await page.getByText('Slot from the parent').waitFor();
    await page.span('slot', 'update');
  });

  test('redirect() redirects, and is no error', async () => {
    const response = await fetch(`${server.url}/cases/moved`, { redirect: 'manual' });
    expect([response.status, response.headers.get('location')]).toEqual([307, '/cases']);
    expect(await serverSpan('Moved')).toMatchObject({ error: false });
    expect(app.serverSpans().filter(({ error, duration }) => error || duration < 0)).toEqual([]);
  });

  test(`a traced component is ${reactCompiler ? '' : 'not '}memoised, and reports its own lines`, async () => {
    const file = 'app/cases/counter.tsx';
    await open('/cases');
    expect(await page.span('still part', 'mount')).toMatchObject(app.place(file, '<Still'));
    await page.forgetSpans();
    await press('Clicks: 0');
    expect(await page.span('bump')).toMatchObject(app.place(file, '@trace bump'));
    expect(await page.span('Counter')).toMatchObject(app.place(file, 'function Counter'));
    await page.getByText('Clicks: 1').waitFor();
    expect((await page.spans()).some(({ name }) => name === 'Still')).toBe(!reactCompiler);

    const compiled = await page.$eval('#counter', (button) => {
      let fiber = button[Object.keys(button).find((key) => key.startsWith('__reactFiber'))];
      while (fiber.type?.name !== 'Counter') fiber = fiber.return;
      return String(fiber.type);
    });
    expect(compiled).toContain('finally');
    expect(compiled.includes('react.memo_cache_sentinel')).toBe(reactCompiler);
  });

  test('Fast Refresh keeps state after an edit of text, and remounts for a new hook', async () => {
    const file = 'app/cases/counter.tsx';
    await open('/cases');
    await page.span('still part', 'mount');
    await press('Clicks: 0');
    await page.evaluate(() => (window.isSameDocument = true));

    app.edit(file, 'Clicks:', 'Presses:');
    await saveUntilShown(file, 'Presses:');
    expect(await page.textContent('#counter')).toBe('Presses: 1');

    await page.forgetSpans();
    app.edit(file, 'useState(0);', "useState(0);\n  const [unit] = useState('times');");
    app.edit(file, '{count}', '{count} {unit}');
    await saveUntilShown(file, /Presses: \d times/);
    expect(await page.textContent('#counter')).toBe('Presses: 0 times');
    expect(await page.evaluate(() => window.isSameDocument)).toBe(true);
    expect(await page.span('still part', 'mount')).toMatchObject(app.place(file, '<Still'));
  });

  test('traces a file from the edit that gives it its first annotation', async () => {
    const text = () => fetch(`${server.url}/cases`).then((response) => response.text());
    await text();
    app.edit('app/cases/plain.ts', 'export function', '// @trace\nexport function');
    await until(
      async () => (await text()) && app.serverSpans().some(({ name }) => name === 'plain'),
    );
  });

  // Next.js's webpack loader drops the warnings of a Wasm plugin.
  if (compiler !== 'swc' || bundler !== 'webpack') {
    test('warns of a misspelt tag, in a file that has no other', async () => {
      app.edit('app/cases/plain.ts', '@trace', '@tarce');
      await until(
        async () => {
          await (await fetch(`${server.url}/cases`)).text();
          return /app\/cases\/plain\.ts:1:4: .*`@tarce`.*`@trace`/.test(server.output);
        },
        () => `the warning in:\n${server.output}`,
      );
    });
  }

  test('a wrong annotation stops the page, with its position', async () => {
    app.edit('app/cases/only-comment.ts', '@trace', '@trace colour=primary');
    const html = await until(async () => {
      const response = await fetch(`${server.url}/cases`);
      return response.status === 500 && response.text();
    });
    expect(html).toContain('Unknown option `colour`. Did you mean `color`?');
    expect(html).toContain('app/cases/only-comment.ts:1:11');
  });
}

module.exports = { describeDev };

const { launchChromium } = require('../../support/browser');
const { openPage, spanFrom } = require('../../support/next');
const { createExample } = require('./example');
const { RUNTIME, checkBuild, createSmallApp } = require('./small-app');

jest.setTimeout(600_000);

describe.each([
  ['turbopack', 'loader', 'swc'],
  ['webpack', 'swc', 'loader'],
])('next build under %s', (bundler, compiler, otherCompiler) => {
  describe(`of the example, by ${compiler}`, () => {
    let app;
    beforeAll(() => (app = createExample({ compiler })));
    afterAll(() => app.remove());

    async function build(env) {
      const { status, output } = await app.build(bundler, env);
      if (status !== 0) throw new Error(output);
      return output;
    }

    test('with `enabled: true` is traced, and still prerenders as static', async () => {
      const output = await build({ TRACE: '1' });
      for (const route of ['/', '/cases', '/checkout', '/dashboard'])
        expect(output).toMatch(new RegExp(`○ ${route}\\s`));
      const prerendered = app.serverSpans().map(({ name }) => name);
      expect(prerendered).toEqual(expect.arrayContaining(['Home', 'loadCoffees', 'shelf']));
      for (const part of ['static', 'server'])
        expect(app.builtFiles(RUNTIME, part)).not.toEqual([]);

      const browser = await launchChromium();
      const server = await app.start();
      try {
        const page = await openPage(browser, `${server.url}/dashboard`);
        await page.span('dashboard', 'mount');
        await page.fill('[name=outside]', '300');
        await page.forgetSpans();
        await page.fill('[name=inside]', '80');
        const { busy, duration } = await page.span('user Ada', 'update');
        expect(busy).toBeGreaterThan(79);
        expect(duration - busy).toBeGreaterThan(299);

        await page.goto(`${server.url}/checkout`);
        await page.hydrated();
        for (const name of ['To delivery', 'To payment', 'Pay'])
          await page.getByRole('button', { name }).click();
        expect((await page.span('checkout', 'flow')).props.outcome).toBe('done');
        expect(await spanFrom(app.serverSpans, 'Cart.total')).toMatchObject({
          file: 'lib/cart.ts',
        });
        expect(page.problems).toEqual([]);
      } finally {
        await browser.close();
        await server.stop();
      }
    });

    test("holds nothing of the runtime, though the traced build's cache is there", async () => {
      await build();
      expect(app.builtFiles(/Switch user/, 'static')).not.toEqual([]);
      for (const part of ['static', 'server']) expect(app.builtFiles(RUNTIME, part)).toEqual([]);
      expect(app.serverSpans()).toEqual([]);
      expect(app.read('.next/server/app/cases.html')).toMatch(/only.*hello Ada.*9/);
    });
  });

  test(`stops at a wrong annotation, with its position, by ${otherCompiler}`, async () => {
    const app = createSmallApp({ options: { compiler: otherCompiler } });
    app.keepOnly(otherCompiler);
    app.edit('app/counter.tsx', '@trace still part', '@trace min=soon');
    const { status, output } = await app.build(bundler);
    const { line } = app.place('app/counter.tsx', 'min=soon');
    app.remove();
    expect(status).toBe(1);
    expect(output).toMatch(new RegExp(`app/counter\\.tsx:${line}:\\d+: .*\`min\``));
  });

  test('strips beside React Compiler, whatever NODE_ENV says', async () => {
    const app = createSmallApp({ config: { reactCompiler: true } });
    app.keepOnly('loader');
    try {
      await checkBuild(app, bundler, { NODE_ENV: 'test' });
      const [chunk] = app.builtFiles(/Count: /, 'static');
      expect(app.read(chunk)).toContain('react.memo_cache_sentinel');
    } finally {
      app.remove();
    }
  });
});

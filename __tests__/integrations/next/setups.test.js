const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { launchChromium } = require('../../support/browser');
const { createApp } = require('../../support/next');
const { matrix } = require('../../support/next-matrix');
const { ROOT, run } = require('../../support/project');
const { checkBuild, checkDev, createSmallApp, moveTracemarkIntoApp } = require('./small-app');

jest.setTimeout(400_000);

/** Next.js would otherwise look for upgrades. */
const QUIET = '{ experimental: { agentUpgrade: false } }';

let browser, app;
beforeAll(async () => (browser = await launchChromium()));
afterEach(() => app.remove());
afterAll(() => browser.close());

describe.each(matrix(['turbopack'], ['webpack']))('`next dev apps/web` under %s', (bundler) => {
  /** A package of the workspace is traced, and globs start from the app's folder. */
  function createWorkspace({ config, files, compiler }) {
    app = createSmallApp({
      config: { transpilePackages: ['shared'], ...config },
      options: { exclude: 'app/skipped.js', compiler },
      files: {
        '../../packages/shared/index.js': `// @trace
export function shared() {}
export const Banner = () => <p>{/* @trace banner */}<b /></p>;`,
        'app/skipped.js': '// @trace\nexport function skipped() {}',
        ...files,
      },
    });
    const imports =
      "import { Banner, shared } from '../../../packages/shared';\nimport { skipped } from './skipped';";
    app.edit('app/page.tsx', 'class Stock', `${imports}\nskipped();\nshared();\nclass Stock`);
    app.edit('app/page.tsx', '<Counter', '<><Banner /><Counter');
    app.edit('app/page.tsx', '/>;', '/></>;');
  }

  async function more({ serverSpan }) {
    expect((await serverSpan('shared')).file).toBe('../../packages/shared/index.js');
    // A Server Component, which needs the runtime of the `react-server` condition.
    expect((await serverSpan('banner')).props.phase).toBe('server');
    expect(app.serverSpans().map(({ name }) => name)).not.toContain('skipped');
  }

  test("names files from the app's folder", async () => {
    createWorkspace({ compiler: 'swc' });
    app.keepOnly('swc');
    moveTracemarkIntoApp(app);
    await checkDev(app, bundler, browser, { more });
  });

  test('traces a project that has a .babelrc', async () => {
    // Next.js refuses a server action that Babel has lowered to a generator.
    const presets = [['next/babel', { 'preset-env': { targets: { chrome: 120 } } }]];
    createWorkspace({ files: { '.babelrc': JSON.stringify({ presets }) } });
    app.keepOnly('loader');
    moveTracemarkIntoApp(app);
    await checkDev(app, bundler, browser, { more });
  });
});

test("under the Rust React Compiler and the user's own loader, a traced component is memoised", async () => {
  app = createSmallApp({
    config: {
      reactCompiler: true,
      experimental: { turbopackRustReactCompiler: true },
      turbopack: { rules: { '*.tsx': { loaders: ['./rename.js'] } } },
    },
    files: { 'rename.js': "module.exports = (code) => `\\n\\n${code.replace('<hr', '<br')}`;" },
  });
  app.keepOnly('loader');
  const more = async ({ page }) => expect(await page.locator('br').count()).toBe(1);
  await checkDev(app, 'turbopack', browser, { isMemoised: true, more });
});

test.each(
  matrix(
    [['swc', { swcPlugins: [['tracemark/swc', { root: 'apps/web' }]] }, {}]],
    [
      [
        'loader',
        {},
        { '*.{js,jsx,ts,tsx}': { condition: { not: 'foreign' }, loaders: ['tracemark/loader'] } },
      ],
    ],
  ),
)('%s follows the mode when listed by hand', async (compiler, experimental, rules) => {
  app = createSmallApp();
  app.keepOnly(compiler);
  const config = {
    experimental: { agentUpgrade: false, ...experimental },
    turbopack: { rules },
    typescript: { ignoreBuildErrors: true },
  };
  app.write({ 'next.config.mjs': `export default ${JSON.stringify(config)};` });
  await checkDev(app, 'turbopack', browser);
  await checkBuild(app, 'turbopack');
});

test('a new app needs the tarball, one line of config and one comment', async () => {
  const staging = fs.mkdtempSync(path.join(os.tmpdir(), 'tracemark-pack-'));
  const flags = ['--ignore-scripts', '--json', '--pack-destination', staging];
  const [{ filename }] = JSON.parse((await run('npm', ['pack', ...flags], { cwd: ROOT })).stdout);
  await run('tar', ['-xzf', filename], { cwd: staging });
  app = createApp({
    install: (folder) =>
      fs.cpSync(path.join(staging, 'package'), path.join(folder, 'node_modules/tracemark'), {
        recursive: true,
      }),
  });
  fs.rmSync(staging, { recursive: true });
  app.keepOnly('loader');
  app.write({
    'next.config.js': `module.exports = require('tracemark/next').withTracemark(${QUIET});`,
    'app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>;',
    'app/page.js': "'use client';\n// @trace\nexport default function Hello() { return 'Hello'; }",
  });
  const server = await app.dev('turbopack');
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    await page.goto(server.url);
    const detail = await page.waitForFunction(
      () =>
        performance
          .getEntriesByName('Hello')
          .find(({ detail }) => detail.devtools.trackGroup === 'tracemark')?.detail,
    );
    expect((await detail.jsonValue()).devtools.track).toBe('Functions');
  } finally {
    await server.stop();
  }
});

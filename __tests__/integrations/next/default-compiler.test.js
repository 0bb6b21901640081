// With no `compiler`, the loader serves the bundlers, and the Wasm plugin serves Jest.
const path = require('node:path');
const { spanFrom, until } = require('../../support/next');
const { QUICK_START, ROOT, run } = require('../../support/project');
const { createSmallApp, watchLoader } = require('./small-app');

jest.setTimeout(400_000);

let app;
afterEach(() => app.remove());

/** As MDX is set up: a loader makes JavaScript of another kind of file, and SWC then compiles it. */
const CONFIG = `import { withTracemark } from 'tracemark/next';
  const notes = import.meta.dirname + '/notes.js';
  export default withTracemark({
    experimental: { agentUpgrade: false },
    turbopack: { rules: { '*.note': { loaders: [notes], as: '*.js' } } },
    webpack(config, { defaultLoaders }) {
      config.module.rules.push({ test: /\\.note$/, use: [defaultLoaders.babel, notes] });
      return config;
    },
  }, { exclude: 'app/skipped.js' });`;

test.each(['turbopack', 'webpack'])(
  'under %s, the loader gets all that holds work, and no more',
  async (bundler) => {
    app = createSmallApp({
      files: {
        'next.config.mjs': CONFIG,
        'notes.js': 'module.exports = (name) => `// @trace\\nexport function ${name}() {}`;',
        'app/made.note': 'made',
        'app/misspelt.js': '// @tarce\nexport function misspelt() {}',
        'app/skipped.js': '// @trace\nexport function skipped() {}',
        'app/plain.js': 'export function plain() {}',
        'app/api/route.js': `import { made } from '../made.note';
        import { misspelt } from '../misspelt';
        import { plain } from '../plain';
        import { skipped } from '../skipped';
        export const GET = () => Response.json([made(), misspelt(), plain(), skipped()]);`,
      },
    });
    app.keepOnly('loader');
    const loaded = watchLoader(app);
    const server = await app.dev(bundler);
    try {
      expect((await fetch(`${server.url}/api`)).status).toBe(200);
      expect((await spanFrom(app.serverSpans, 'made')).file).toMatch(/^app\/made\.note/);
      await until(
        () => server.output.includes('app/misspelt.js:1:4: `@tarce` is not a tag'),
        () => `the warning in:\n${server.output}`,
      );
      expect(loaded()).toEqual([expect.stringMatching(/^app\/made\.note/), 'app/misspelt.js']);
      expect(server.output).not.toContain('CSS support is being disabled');

      app.edit('app/plain.js', 'export', '// @trace\nexport');
      await until(async () => {
        await (await fetch(`${server.url}/api`)).text();
        return app.serverSpans().some(({ name }) => name === 'plain');
      });
    } finally {
      await server.stop();
    }
  },
);

test('next/jest traces, though the bundler needs the loader', async () => {
  app = createSmallApp({
    config: { reactCompiler: true },
    files: {
      'jest.config.js': "module.exports = require('next/jest')({ dir: __dirname })({});",
      'work.ts': '// @trace\nexport function work(): void {}',
      'work.test.js': `import { summary } from 'tracemark';
        import { work } from './work';
        test('work', () => {
          work();
          expect(summary()).toMatchObject([{ name: 'work', file: 'work.ts', count: 1 }]);
        });`,
    },
  });
  app.keepOnly('swc');
  const jestBin = path.join(ROOT, 'node_modules/jest/bin/jest.js');
  const { status, stderr } = await run(process.execPath, [jestBin, '-i', '--no-cache'], {
    cwd: app.folder,
    env: { ...QUICK_START, NEXT_TELEMETRY_DISABLED: '1', NEXT_IGNORE_INCORRECT_LOCKFILE: '1' },
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('1 passed') });
});

// A workspace laid out as pnpm does it: only the app depends on tracemark.
const fs = require('node:fs');
const path = require('node:path');
const { NODE_22, createApp, edited, modulesOf, recipe, succeed } = require('./hosts');
const { createProject, run } = require('../../support/project');

const OPTIONS = "{ auto: 'all', enabled: true }";
const PRINTED = /^twice at \.\.\/\S+\/index\.js:1\nown at src\/main\.js:2\n4$/m;
const VITE_CONFIG = edited(recipe('Vitest'), 'tracemark()', `tracemark(${OPTIONS})`);

let shared;
beforeAll(() => {
  shared = createProject({
    'package.json': '{ "name": "shared", "type": "module", "main": "index.js" }',
    'index.js': 'export const twice = (n) => n * 2;',
    'old.cjs': 'exports.old = function old() {};',
  });
  fs.rmSync(path.join(shared.folder, 'node_modules'), { recursive: true });
});
afterAll(() => shared.remove());

function createMember(files, packages) {
  const app = createApp(
    {
      'package.json': '{ "type": "module" }',
      'src/main.js': `import { twice } from 'shared';
const own = () => twice(2);
console.log(own());`,
      'print-spans.cjs': `require('tracemark').subscribe(({ name, file, line }) =>
  console.log(name + ' at ' + file + ':' + line));`,
      ...files,
    },
    [...packages, '@babel/core'],
  );
  app.link('shared', shared.folder);
  return app;
}

const runFile = (app, file) =>
  succeed(run(NODE_22, ['--require', './print-spans.cjs', file], { cwd: app.folder }));

describe('Vite', () => {
  const files = { 'vite.config.mjs': VITE_CONFIG['vitest.config.mjs'] };
  const SERVE = `import { createServer } from 'vite';
const server = await createServer({
  logLevel: 'warn',
  server: { middlewareMode: true, ws: false, watch: null },
});
try {
  await server.ssrLoadModule('/src/main.js');
  const { code } = await server.transformRequest('/src/main.js');
  const shared = await server.transformRequest(/from "(.*index.js)"/.exec(code)[1]);
  console.log('client:', /from "(.*?)"/.exec(shared.code)[1]);
} finally {
  await server.close();
}`;

  test('the dev server, for SSR and for the client', async () => {
    const printed = await runFile(
      createMember({ ...files, 'serve.js': SERVE }, ['vite']),
      'serve.js',
    );
    expect(printed).toMatch(PRINTED);
    expect(printed).toContain('client: /node_modules/.vite/deps/tracemark_internal.js');
  });

  test('a build, for SSR and for the client', async () => {
    const html = '<script type="module" src="/src/main.js"></script>';
    const app = createMember({ ...files, 'index.html': html }, ['vite']);
    await succeed(app.tool('vite', ['build', '--ssr', 'src/main.js']));
    expect(await runFile(app, 'dist/main.js')).toMatch(PRINTED);
    await succeed(app.tool('vite', ['build']));
    expect(app.readScripts('dist')).toMatch(/name:.twice./);
    expect(app.readScripts('dist')).not.toContain('tracemark/internal');
  });

  test('an app whose config, and tracemark with it, comes from another package', async () => {
    const configs = createMember(files, ['vite']);
    const app = createMember({ 'serve.js': SERVE }, ['vite']);
    fs.rmSync(path.join(app.folder, 'node_modules/tracemark'), { recursive: true });
    const from = (file) => JSON.stringify(path.join(configs.folder, file));
    app.write({
      'serve.js': SERVE.replace('logLevel', `configFile: ${from('vite.config.mjs')}, logLevel`),
      'print-spans.cjs': `require(${from('print-spans.cjs')});`,
    });
    expect(await runFile(app, 'serve.js')).toMatch(PRINTED);
  });

  test('Vitest', async () => {
    const test = `import { summary } from 'tracemark';
import { expect, test } from 'vitest';
import './src/main.js';
test('spans', () => expect(summary().map(({ name }) => name)).toContain('twice'));`;
    const app = createMember({ ...VITE_CONFIG, 'a.test.js': test }, ['vitest']);
    expect(await succeed(app.tool('vitest', ['run']))).toContain('1 passed');
  });
});

test('Rollup, when it bundles the runtime', async () => {
  let config = edited(recipe('Rollup'), '[tracemark()]', `[resolve(), tracemark(${OPTIONS})]`);
  config = edited(config, 'external: [/^tracemark/],', '');
  config = edited(config, 'import', "import resolve from '@rollup/plugin-node-resolve';\nimport");
  const app = createMember(config, ['rollup']);
  const plugin = '@rollup/plugin-node-resolve';
  app.link(plugin, path.join(modulesOf('toolchains'), plugin));
  expect(await succeed(app.tool('rollup', ['-c']))).not.toContain('Unresolved');
  expect(app.readScripts('dist')).not.toMatch(/from ['"]tracemark/);
  expect(await runFile(app, 'dist/main.js')).toMatch(PRINTED);
});

test.each([
  ['webpack-cli', 'webpack'],
  ['@rspack/cli', '@rspack/core'],
])('the loader under %s, for both kinds of module', async (cli, bundler) => {
  const loader = "loader: 'tracemark/loader'";
  const config = edited(recipe('webpack'), loader, `${loader}, options: ${OPTIONS}`);
  const app = createMember({ ...config, 'package.json': '{}' }, [cli, bundler]);
  app.write({ 'src/main.js': `${app.read('src/main.js')}\nrequire('shared/old.cjs').old();` });
  // pnpm's commands set this, and bundlers do not read it.
  const env = { NODE_PATH: path.join(app.folder, 'node_modules') };
  const args = ['build', '-c', 'webpack.config.cjs', '--mode', 'development'];
  await succeed(app.tool(cli, args, { env }));
  const printed = await runFile(app, 'dist/main.js');
  expect(printed).toMatch(PRINTED);
  expect(printed).toMatch(/old at \S+old\.cjs:1/);
});

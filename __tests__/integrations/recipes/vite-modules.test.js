// Which modules the Vite plugin compiles, and when it traces.
const { createApp, succeed } = require('./hosts');
const { SHOP, expectStripped, expectTraced } = require('./shop');

const traced = (name) => `// @trace\nfunction ${name}() {}\n${name}();\n`;

function createViteApp(files, { options = {}, plugins = '', packages = ['@babel/core'] } = {}) {
  const config = `import tracemark from 'tracemark/vite';
export default { plugins: [${plugins} tracemark(${JSON.stringify(options)})] };`;
  return createApp(
    { ...SHOP, ...files, 'vite.config.mjs': config, 'package.json': '{ "type": "module" }' },
    ['vite', ...packages],
  );
}

const build = (app, args = [], env) =>
  app.tool('vite', ['build', '--ssr', 'src/main.js', ...args], { env });

/** Runs src/main.js through the dev server's SSR loader, and gives what it prints. */
function serve(app) {
  app.write({
    'serve.js': `import { createServer } from 'vite';
const server = await createServer({
  logLevel: 'warn',
  server: { middlewareMode: true, ws: false, watch: null },
});
await server.ssrLoadModule('/src/main.js').finally(() => server.close());`,
  });
  return succeed(app.node(['--require', './print-spans.cjs', 'serve.js']));
}

test('a build strips whatever NODE_ENV says, and traces in development mode', async () => {
  const app = createViteApp({});
  await succeed(build(app, ['--mode', 'staging'], { NODE_ENV: 'development' }));
  await expectStripped(app);
  await succeed(build(app, ['--mode', 'development']));
  await expectTraced(app);
});

test('`enabled` overrides the default both ways', async () => {
  const app = createViteApp({}, { options: { enabled: true } });
  await succeed(build(app));
  await expectTraced(app);
  expect(await serve(createViteApp({}, { options: { enabled: false } }))).toBe('5\n');
});

test('SSR traces ids with a query, and leaves generated modules alone', async () => {
  const virtual = `{
    name: 'virtual',
    config: () => ({ cacheDir: 'cache' }),
    resolveId: (id) => (id === 'virtual:made.js' ? '\\0' + id : null),
    load: (id) => (id === '\\0virtual:made.js' ? 'function made() {} made();' : null),
  },`;
  const files = {
    'src/main.js': `import './queried.ts?flavour=mint';
import './untagged.js';
import './skipped.js';
import '../cache/bundled.js';
import 'virtual:made.js';
import text from './text.js?raw';
console.log(JSON.stringify(text));`,
    'src/queried.ts': traced('queried'),
    'src/untagged.js': 'function untagged() {}\nuntagged();',
    'src/skipped.js': traced('skipped'),
    'cache/bundled.js': 'function bundled() {}\nbundled();',
    'src/text.js': traced('text'),
  };
  const options = { auto: 'all', exclude: 'src/skipped.js' };
  expect(await serve(createViteApp(files, { options, plugins: virtual }))).toBe(
    `queried at src/queried.ts:2\nuntagged at src/untagged.js:1\n${JSON.stringify(traced('text'))}\n`,
  );
});

test('runs ahead of a plugin that drops comments, and imports the runtime outside a module package', async () => {
  const plugins = `{ name: 'drop', enforce: 'pre', transform: (code) => code.replace(/^\\/\\/ @.*/, '') },`;
  const app = createViteApp(
    { 'src/main.js': traced('alone'), 'src/package.json': '{}' },
    { plugins },
  );
  expect(await serve(app)).toBe('alone at src/main.js:2\n');
});

test('an inline module script is traced', async () => {
  const html = `<script type="module">${traced('inline')}</script>`;
  const app = createViteApp({ 'index.html': html }, { options: { enabled: true } });
  await succeed(app.tool('vite', ['build']));
  expect(app.readScripts('dist')).toMatch(/name:.inline.,file:.index\.html/);
});

test('parses nothing that cannot hold work: Babel is needed only once a file has a tag', async () => {
  const app = createViteApp({ 'src/main.js': 'console.log(1);' }, { packages: [] });
  await succeed(build(app));
  app.write({ 'src/main.js': traced('tagged') });
  expect((await build(app)).stderr).toContain('tracemark needs Babel');
});

test('a wrong annotation stops the build with its place', async () => {
  const { status, stderr } = await build(createViteApp({ 'src/main.js': '\n// @trace\nlet x;' }));
  expect(status).toBe(1);
  expect(stderr).toContain('src/main.js:2:4: ');
});

test('a wrong option is refused at once', () => {
  expect(() => require('tracemark/vite')({ enable: true })).toThrow(
    /Unknown plugin option.*enabled/,
  );
});

describe('component files', () => {
  // Stands in for the framework's plugin, which only gets the file after ours.
  const plugins = `{ name: 'framework', transform: (code, id) => (/\\.(vue|svelte|astro)$/.test(id) ? '' : null) },`;
  const buildWith = (files, options) => {
    const main = Object.keys(files)
      .map((file) => `import '../${file}';`)
      .join('');
    return build(createViteApp({ ...files, 'src/main.js': main }, { plugins, options }));
  };

  test.each([
    [
      'A.vue',
      `<template>é</template>\n<script setup lang="ts" generic="T extends B<C>">\n  ${traced('a')}</script>`,
      '3:6',
    ],
    [
      'A.svelte',
      `<script module></script>\n<script>\n/**\n * @trace\n */\nfunction a() {}</script>`,
      '4:4',
    ],
    ['A.astro', `---\r\n${traced('a')}---\r\n<p />`, '2:4'],
  ])('a tag in %s is an error', async (file, text, place) => {
    const { status, stderr } = await buildWith({ [file]: text });
    expect(status).toBe(1);
    expect(stderr).toContain(`${file}:${place}: tracemark reads annotations only in JavaScript`);
  });

  test('text that is no tag, and an excluded file, pass', async () => {
    const files = {
      'A.vue': `<pre>\n// @trace\n</pre><script>const sample = \`\n// @trace\n\`; // see @trace\n</script>`,
      'B.vue': `<script>${traced('b')}</script>`,
    };
    expect((await buildWith(files, { exclude: 'B.vue' })).status).toBe(0);
  });
});

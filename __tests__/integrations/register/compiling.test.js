// Options, mistakes, the cache, and when the compiler is loaded at all.
const fs = require('node:fs');
const path = require('node:path');
const { transformSync } = require('esbuild');
const { IMPORT, NODES, PRINT_ROWS, ROOT, createProgram, printed } = require('./programs');

const NODE_24 = NODES.at(-1)[1];
/** Names the package in two parts, so that it holds no sign of work itself. */
const MAIN = `require('./lib/work.js');
const { summary } = require('trace' + 'mark');
${PRINT_ROWS};
console.log(Object.keys(require.cache).some((file) => file.endsWith('compiler.js')) ? 'compiled' : 'not compiled');`;
const WORK = '// @trace\nfunction work() { helper(); }\nfunction helper() {}\nwork();';
const ROW = 'work lib/work.js:2 x1';

function createApp(work = WORK, files = {}) {
  const program = createProgram({ 'main.js': MAIN, 'lib/work.js': work, ...files });
  return { ...program, run: (settings) => program.start([...IMPORT, 'main.js'], settings) };
}

describe('the cache', () => {
  test('spares the compiler until the text, the options or the package change', async () => {
    const app = createApp();
    expect(await app.run()).toEqual(printed(ROW, 'compiled'));
    expect(await app.run()).toEqual(printed(ROW, 'not compiled'));
    app.write({ 'lib/work.js': `\n${WORK}` });
    expect(await app.run()).toEqual(printed('work lib/work.js:3 x1', 'compiled'));
    app.write({ 'package.json': '{ "type": "commonjs" }' });
    expect(await app.run()).toEqual(printed('work lib/work.js:3 x1', 'compiled'));
    expect(fs.readdirSync(app.cache)).toHaveLength(1);
    expect(await app.run({ options: { auto: 'all', include: 'lib' } })).toEqual(
      printed('helper lib/work.js:4 x1', 'work lib/work.js:3 x1', 'compiled'),
    );
  });

  test('is shared by processes that start at once, and a damaged entry is made again', async () => {
    const app = createApp();
    for (const { stdout } of await Promise.all([app.run(), app.run(), app.run()]))
      expect(stdout).toContain(ROW);
    const entries = fs.readdirSync(app.cache);
    expect(entries).toHaveLength(1);
    const file = path.join(app.cache, entries[0]);
    const whole = fs.readFileSync(file, 'utf8');
    for (const damaged of [whole.slice(0, -20), whole.replace('helper();', 'absent();')]) {
      fs.writeFileSync(file, damaged);
      expect(await app.run()).toEqual(printed(ROW, 'compiled'));
    }
    expect(fs.readFileSync(file, 'utf8')).toBe(whole);
  });

  test('costs only time where it cannot be written', async () => {
    const app = createApp(WORK, { 'node_modules/.cache': 'a file, where a folder should be' });
    expect(await app.run()).toEqual(printed(ROW, 'compiled'));
  });

  test('goes to the folder of the user where the project has no node_modules', async () => {
    const app = createApp();
    fs.rmdirSync(path.join(app.folder, 'node_modules'));
    await app.run({ env: { XDG_CACHE_HOME: path.join(app.folder, 'home') } });
    expect(fs.readdirSync(path.join(app.folder, 'home/tracemark'))).toHaveLength(1);
    expect(fs.existsSync(path.join(app.folder, 'node_modules'))).toBe(false);
  });
});

test('a file with nothing to trace, a dependency and a package manager are not parsed', async () => {
  const app = createApp("require('dependency'); require('../.yarn/releases/yarn.cjs');", {
    'node_modules/dependency/index.js': WORK,
    '.yarn/releases/yarn.cjs': WORK,
  });
  expect(await app.run()).toEqual(printed('', 'not compiled'));
});

test("the project's Babel and its config are never loaded", async () => {
  const fail = "console.log('loaded'); throw new Error('loaded');";
  const app = createApp(WORK, {
    'node_modules/@babel/core/index.js': fail,
    'babel.config.js': fail,
  });
  expect(await app.run()).toEqual(printed(ROW, 'compiled'));
  const licenses = fs.readFileSync(path.join(ROOT, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
  expect(licenses).toMatch(/^@babel\/core 7\.\S+ \(MIT\)\n\nMIT License/m);
});

test('`auto: "named"`, `defaults` and `throttle` reach the plugin, and the key of the cache', async () => {
  const app = createApp(`function work() { [1].map(() => {}); }
    work();
    console.log(performance.getEntriesByType('measure').length);`);
  const run = (more) => app.run({ options: { auto: 'named', include: 'lib', ...more } });
  const row = 'work lib/work.js:1 x1';
  expect(await run()).toEqual(printed('1', row, 'compiled'));
  expect(await run({ defaults: { min: 60_000 } })).toEqual(printed('0', row, 'compiled'));
  expect(await run({ throttle: false })).toEqual(printed('1', row, 'compiled'));
});

test('names are relative to `root`, whatever the working folder', async () => {
  const { start, folder } = createApp();
  expect(await start([...IMPORT, '../main.js'], { cwd: 'lib', options: { root: folder } })).toEqual(
    printed(ROW, 'compiled'),
  );
});

test.each([
  ['{auto', /^tracemark: TRACEMARK_OPTIONS must be JSON, such as .*\n$/],
  ['{"atuo":"all"}', /^tracemark: TRACEMARK_OPTIONS: Unknown plugin option .*auto.*\n$/],
])('the options %s are refused before the program starts', async (text, message) => {
  expect(await createApp().run({ env: { TRACEMARK_OPTIONS: text } })).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

describe('a file that Node can parse and Babel cannot', () => {
  const NATIVE = "function odd() { %IsSmi(1); }\nconsole.log('ran');";
  const run = (app, options) =>
    app.start(['--allow-natives-syntax', ...IMPORT, 'lib/work.js'], { options });

  test('runs untraced if it has no annotation, with one line, from the cache too', async () => {
    const app = createApp(NATIVE);
    const expected = {
      ...printed('ran'),
      stderr: expect.stringMatching(/^tracemark: lib\/work\.js runs untraced, .*\(1:17\)\n$/),
    };
    expect(await run(app, { auto: 'all' })).toEqual(expected);
    expect(await run(app, { auto: 'all' })).toEqual(expected);
  });

  test('is an error if it has one', async () => {
    const { status, stderr } = await run(createApp(`// @trace\n${NATIVE}`));
    expect(status).toBe(1);
    expect(stderr).toMatch(/work\.js: Unexpected token \(2:17\)/);
  });
});

test.each(['lib/work.js', 'work.mjs'])('a wrong annotation in %s says where', async (entry) => {
  const wrong = '\n// @trace colour=red\nfunction work() {}';
  const { status, stderr } = await createApp(wrong, { 'work.mjs': wrong }).start([
    ...IMPORT,
    entry,
  ]);
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`${entry}:2:\\d+: .*colour`));
  expect(stderr.length).toBeLessThan(1500);
});

test('the source map of an earlier build still leads to its source', async () => {
  const source = 'type A = 1;\n\n\nfunction fail(a: A) {\n\n      throw new Error();\n}\nfail(1);';
  const { code, map } = transformSync(source, {
    loader: 'ts',
    sourcemap: true,
    sourcefile: '../src/work.ts',
  });
  const app = createApp(`${code}//# sourceMappingURL=work.js.map\n`, { 'lib/work.js.map': map });
  const { stderr } = await app.start(['--enable-source-maps', ...IMPORT, 'lib/work.js'], {
    options: { auto: 'all' },
  });
  expect(stderr).toContain(`at fail (${path.join(app.folder, 'src/work.ts')}:6:13)`);
});

describe('a loader of another thread that drops comments', () => {
  const app = createProgram({
    'loader.mjs': `export async function load(url, context, next) {
      const loaded = await next(url, context);
      if (!url.endsWith('app.mjs')) return loaded;
      return { ...loaded, source: String(loaded.source).replace('// @trace', '') + ';' };
    }`,
    'first.mjs': `import { register } from 'node:module'; register('./loader.mjs', import.meta.url);`,
    'app.mjs': `${WORK}\nconsole.log(performance.getEntriesByType('measure').length);`,
  });
  const FIRST = ['--import', './first.mjs'];

  test.each(
    [process.execPath, NODE_24].flatMap((node) => [
      ['before', node, [...FIRST, ...IMPORT]],
      ['after', node, [...IMPORT, ...FIRST]],
    ]),
  )('may be named %s tracemark, on %s', async (_, node, flags) => {
    expect(await app.start([...flags, 'app.mjs'], { node })).toEqual(printed('1'));
  });
});

test('an annotation that another loader keeps from us is reported', async () => {
  const app = createApp(WORK, {
    'own.js': `const text = require('fs').readFileSync('lib/work.js', 'utf8').replace('// @trace', '');
      require.extensions['.js'] = (module, file) => module._compile(text, file);
      require('./lib/work.js');`,
  });
  const { stderr } = await app.start([...IMPORT, 'own.js'], { options: { include: 'lib' } });
  expect(stderr).toMatch(/^tracemark: lib\/work\.js runs untraced: another loader .*\n$/);
});

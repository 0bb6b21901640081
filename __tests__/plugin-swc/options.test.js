const fs = require('node:fs');
const path = require('node:path');
const { transform: withBabel } = require('../support/babel');
const { createProject } = require('../support/project');
const { failureOf, transform } = require('../support/swc');

const CODE = '// @trace\nfunction f() {}';
const fileIn = (code) => /file: "(.*)"/.exec(code)?.[1];

test.each([
  { enable: true },
  { wholly: 'other' },
  { enabled: 'yes' },
  { enabled: null },
  { auto: true },
  { include: ['src', 1] },
  { exclude: '' },
  { root: 5 },
  { throttle: 1 },
  { defaults: [] },
])("%j gets Babel's error", (options) => {
  const [message] = /tracemark: .*/.exec(failureOf('', 'a.js', options));
  expect(() => withBabel('', 'a.js', options)).toThrow(message);
  expect(message).toMatch(
    /The options are enabled, auto, throttle, defaults, include, exclude, root\.$/,
  );
});

test.each([
  { awiat: true },
  { name: 'a' },
  { await: 'yes' },
  { min: -1 },
  { sample: 2 },
  { track: '' },
  { group: 'g'.repeat(201) },
  { color: 'red' },
])("defaults of %j get Babel's error", (defaults) => {
  const [message] = /tracemark: .*/.exec(failureOf('', 'a.js', { defaults }));
  expect(() => withBabel('', 'a.js', { defaults })).toThrow(message);
  expect(message).toContain(`\`defaults.${Object.keys(defaults)[0]}\``);
});

test('options that are no object are refused', () => {
  expect(failureOf('', 'a.js', ['src'])).toContain("The plugin's options must be an object.");
});

test.each([
  ['production', {}, false],
  ['production', { enabled: true }, true],
  ['development', {}, true],
  ['test', {}, true],
  ['development', { enabled: false }, false],
])('in %s, with %j, tracing is %s', (envName, options, isTraced) => {
  expect(transform(CODE, 'a.js', options, { envName }).includes('tracemark')).toBe(isTraced);
});

test.each([
  [path.resolve('src/a.js'), undefined, 'src/a.js'],
  [path.resolve('src/a.js'), 'src', 'a.js'],
  ['/app/src/a.js', '/app/', 'src/a.js'],
  ['/repo/lib/a.js', '/repo/app', '../lib/a.js'],
  ['C:\\App\\src\\a.js', 'c:\\app', 'src/a.js'],
  ['D:\\lib\\a.js', 'C:\\app', 'D:/lib/a.js'],
  ['\\\\server\\share\\app\\a.js', '\\\\server\\share\\app', 'a.js'],
  ['./src/a.js', '/app', 'src/a.js'],
  ['apps/web/src/a.js', 'apps/web', 'src/a.js'],
  ['apps/website/a.js', 'apps/web', '../website/a.js'],
  ['packages/ui/a.js', 'apps/web', '../../packages/ui/a.js'],
  [undefined, undefined, 'unknown'],
])('%s under the root %s is named %s', (filename, root, name) => {
  expect(fileIn(transform(CODE, filename, { root }))).toBe(name);
});

const FILES = [
  ...['a.js', 'é.js', '!a.js', '.hidden/a.js', 'src/a.js', 'src/b.ts', 'src/deep/a.test.js'],
  ...['srcs/a.js', 'app/(shop)/page.js', 'app/[id]/page.js', 'app/[...slug]/page.js'],
  ...['app/i/page.js', 'node_modules/x/a.js', 'src/node_modules/y/a.js', '../lib/a.js'],
];
const GLOBS = [
  ...['src', './src/', 'src\\deep', 'src/*', 'src/**', '*.js', '?.js', './!a.js', '**/*.test.js'],
  ...['**/*.{ts,tsx}', '{src,app}/**/a.js', 'src/[a-b].*', 'src/[^a].*', '**/a.js', '../lib'],
  ...['app/(shop)', 'app/(shop)/*.js', 'app/[id]', 'app/[id]/*.js', 'app/[...slug]', '*', '**'],
  ...['node_modules/x', '**/node_modules/**', '**/deep', 'app/[', ['a.js', 'src/b.ts'], []],
];

test.each(GLOBS.map((glob) => [glob]))(
  'the glob %j picks the files that it does in Babel',
  (glob) => {
    for (const key of ['include', 'exclude']) {
      const options = { [key]: glob, root: '/project/app' };
      const picked = (compile) =>
        FILES.filter((file) => fileIn(compile(CODE, path.posix.join(options.root, file), options)));
      expect({ [key]: picked(transform) }).toEqual({ [key]: picked(withBabel) });
    }
  },
);

describe('import or require', () => {
  let project;
  beforeAll(() => {
    project = createProject({
      'esm/package.json': '\ufeff{ "type": "module" }',
      'esm/old/package.json': '{}',
    });
    fs.mkdirSync(path.join(project.folder, 'esm/src'));
  });
  afterAll(() => project.remove());

  test.each([
    ['esm/src/a.js', '', true, 'import'],
    ['esm/src/a.js', '', 'unknown', 'import'],
    ['esm/a.cjs', '', true, 'require'],
    ['esm/old/a.js', '', true, 'require'],
    ['esm/old/a.js', 'import.meta.url;', 'unknown', 'import'],
    ['esm/old/a.js', 'await 0;', 'unknown', 'import'],
    ['esm/old/a.ts', 'export = f;', true, 'require'],
    // No package.json is in reach of these.
    ['a.js', 'exports.f = f;', true, 'require'],
    ['a.js', '', 'unknown', 'require'],
    ['a.js', '', true, 'import'],
  ])('%s with `%s`, where isModule is %s: %s', (file, more, isModule, expected) => {
    const module = more.startsWith('export =') ? { type: 'commonjs' } : undefined;
    const code = transform(CODE + more, file, {}, { cwd: project.folder, isModule, module });
    expect(/^(?:(import) |var .* = (require)\().*"tracemark/m.exec(code)).toContain(expected);
  });
});

const path = require('node:path');
const babel = require('@babel/core');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const swc = require('@swc/core');
const loader = require('tracemark/loader');
const { NODE_22, modulesOf } = require('./recipes/hosts');
const { OTHERS, SYNTAX, TRACED } = require('./syntax-samples');
const { errorLines, loadFixtures } = require('../support/fixtures');
const { ROOT, createProject, run } = require('../support/project');

const FIXTURES = Object.fromEntries(
  loadFixtures().map(({ name, input, sources }) => [`${name}/${input}`, sources[input]]),
);
const FILES = {
  ...Object.fromEntries(Object.entries(SYNTAX).map(([name, code]) => [name, `${code}\n${TRACED}`])),
  ...OTHERS,
  ...FIXTURES,
};

/** SWC's printing of a file, which is the same for texts that differ in layout alone. */
function normalise(code, filename) {
  const parser = /\.[cm]?tsx?$/.test(filename)
    ? { syntax: 'typescript', tsx: filename.endsWith('x') }
    : { syntax: 'ecmascript', jsx: true, autoAccessors: true, explicitResourceManagement: true };
  const jsc = {
    target: 'esnext',
    parser: { ...parser, decorators: true, decoratorsBeforeExport: true },
    transform: { react: { runtime: 'automatic' } },
    experimental: { keepImportAttributes: true },
  };
  return swc.transformSync(code, { swcrc: false, minify: true, jsc }).code;
}

/** Babel's versions differ in spacing, trailing commas and what they escape. */
const withoutStyle = (code) =>
  code
    .replace(/\\(?:x(\w\w)|u(\w{4}))/g, (_, a, b) => String.fromCharCode(parseInt(a ?? b, 16)))
    .replace(/,(?=\s*})|\s+/g, '');

function locate({ code, map }, text) {
  const lines = code.split('\n');
  const index = lines.findIndex((line) => line.includes(text));
  const position = { line: index + 1, column: lines[index].indexOf(text) };
  return originalPositionFor(new TraceMap(map), position);
}

async function compileAll(babelPath, node, options = {}) {
  const project = createProject({
    'files.json': JSON.stringify(FILES),
    'node_modules/@babel/core/index.js': `module.exports = require(${JSON.stringify(babelPath)});
      console.error('Babel', module.exports.version);`,
  });
  const script = require.resolve('../support/run-loader');
  const { stdout, stderr } = await run(node, [script, JSON.stringify(options)], {
    cwd: project.folder,
  });
  project.remove();
  expect(stderr).toMatch(/^Babel \d/);
  return JSON.parse(stdout);
}

const BABEL_8 = path.join(modulesOf('babel-8'), '@babel/core');
let reference;
beforeAll(
  async () => (reference = await compileAll(require.resolve('@babel/core'), process.execPath)),
);

describe.each([
  ['Babel 7'],
  ['Babel 8', path.join(BABEL_8, 'lib/index.js'), NODE_22],
  ["Next.js's Babel", require.resolve('next/dist/compiled/babel/core'), process.execPath],
  [
    'Babel left out where it can be',
    require.resolve('@babel/core'),
    process.execPath,
    { nextDirect: true },
  ],
])('with %s', (title, ...host) => {
  let results;
  beforeAll(async () => (results = host.length ? await compileAll(...host) : reference));

  test.each(Object.keys(SYNTAX))('takes and keeps the syntax of %s', (name) => {
    const { error, code } = results[name];
    expect(error).toBeUndefined();
    const own = /^(import .*"tracemark\/internal";|var _tmSite0;)$|^export function work[^]*/gm;
    expect(code).toContain('_tmEnter(');
    expect(normalise(code.replace(own, ''), name)).toBe(normalise(SYNTAX[name], name));
  });

  test('takes Flow, sloppy CommonJS and import assertions', () => {
    expect(results['flow.js'].code).toMatch(/a: \?string[^]*_tmEnter/);
    expect(results['sloppy.cjs'].code).toMatch(/require\("tracemark\/internal"\)[^]*with \(a\)/);
    // Babel 8 has dropped them.
    const { code, error } = results['assertions.js'];
    if (title === 'Babel 8') expect(error).toMatch(/assertions\.js: .*\(1:\d+\)/);
    else expect(code).toContain("with { type: 'json' }");
  });

  test('keeps directives first, and comments that tools read', () => {
    expect(results['directives.js'].code).toMatch(
      /^#!.*\n\/\* Licence \*\/\n'use client';\s[^]*\nimport/,
    );
    expect(normalise(results['pragma.jsx'].code, 'pragma.jsx')).toContain('preact/jsx-runtime');
    expect(results['magic.js'].code).toMatch(/import\( ?\/\* webpackIgnore: true \*\/ ?'a'\)/);
  });

  test('reports a syntax error where it is', () => {
    expect(results['broken.ts'].error).toMatch(/broken\.ts: Unexpected token \(4:8\)/);
  });

  test('maps back to the source', () => {
    expect(locate(results['throws.ts'], 'new RangeError')).toMatchObject({ line: 3, column: 8 });
  });

  if (host.length) {
    test('compiles every fixture as Babel 7 does', () => {
      const essence = (all, name) => {
        const { error, code } = all[name];
        return [name, error ? errorLines(error) : withoutStyle(code)];
      };
      for (const name of Object.keys(FIXTURES))
        expect(essence(results, name)).toEqual(essence(reference, name));
    });
  }
});

describe('as a loader', () => {
  function load(source, { options = {}, map, file = 'src/a.js', ...context } = {}) {
    let result;
    const callback = (error, code, map) => (result = { error, code, map });
    const resourcePath = path.join(ROOT, file);
    const defaults = { rootContext: ROOT, mode: 'development', resourcePath };
    loader.call({ ...defaults, getOptions: () => options, callback, ...context }, source, map);
    return result;
  }

  test.each([
    ['cannot hold work', 'this is not ( JavaScript', {}],
    ['is excluded', '// @trace\n(', { options: { exclude: 'src' } }],
    ['is a dependency', '// @trace\n(', { file: 'node_modules/a/a.js' }],
    ['is imported as text', '// @trace\n(', { resourceQuery: '?raw' }],
    [
      'could hold only `auto` work in production',
      '(',
      { options: { auto: 'all' }, mode: 'production' },
    ],
  ])('passes on unparsed, with its map, a file that %s', (_, code, settings) => {
    const map = { version: 3 };
    expect(load(code, { ...settings, map })).toEqual({ error: null, code, map });
  });

  test('follows the mode, unless `enabled` is set', () => {
    const isTraced = (mode, enabled) =>
      load(TRACED, { mode, options: { enabled } }).code !== TRACED;
    expect([isTraced('development'), isTraced('production')]).toEqual([true, false]);
    expect([isTraced('development', false), isTraced('production', true)]).toEqual([false, true]);
  });

  test('names files from the root', () => {
    expect(load(TRACED).code).toContain('"src/a.js"');
    expect(load(TRACED, { options: { root: 'src' } }).code).toContain('"a.js"');
  });

  test.each([(map) => map, JSON.stringify])("maps through an earlier loader's map (%#)", (form) => {
    const earlier = babel.transformSync(`type A = 1;\n\n\n${OTHERS['throws.ts']}`, {
      filename: 'first.ts',
      presets: ['@babel/preset-typescript'],
      sourceMaps: true,
    });
    const result = load(earlier.code, { map: form(earlier.map) });
    const original = { source: 'first.ts', line: 6, column: 8 };
    expect(locate(result, 'new RangeError')).toMatchObject(original);
  });

  test("reports a wrong annotation without Babel's stack, in production too", () => {
    const { error } = load('// @trace\nlet a;', { mode: 'production' });
    expect(error.message).toContain('src/a.js:1:4: ');
    expect(error.stack).not.toMatch(/^\s+at /m);
  });

  test('refuses an unknown option', () => {
    expect(() => load('', { options: { enable: true } })).toThrow('Did you mean `enabled`?');
  });
});

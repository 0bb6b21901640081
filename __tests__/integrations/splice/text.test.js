// Splicing keeps the user's text, so it must cope with every way to write that text.
const { TraceMap, eachMapping } = require('@jridgewell/trace-mapping');
const { createProject } = require('../../support/project');
const { OTHERS, SYNTAX, TRACED } = require('../syntax-samples');
const { compileBothWays, load, withRequire } = require('./both-ways');
const { isSpliced, treeOf } = require('./same-tree');

/** Each prints something, and would print otherwise, or not parse, if a splice were careless. */
const PROGRAMS = {
  'no semicolons': `let n = 1
    async function run() {
      await n++
      [n].forEach(show)
      const m = await n++
      (function () { show(m) })()
      return
      show('never')
    }
    await run()`,
  'a bare yield': `function* steps() {
      const sent = yield
      [sent].forEach(show)
      yield
      \`text\`
    }
    const it = steps(); it.next(); it.next(4); show(it.next())`,
  'words with no space between': `async function a(){return[await(1),await"b",await/c/.source]}
    function*b(){yield*[1];yield-1;return"d"}show(await a(),[...b()])`,
  'directives with no semicolon': `'use client'
    function a() { 'use strict'
      return 1 }
    function b() { 'use strict' }
    show(a(), b())`,
  'a hashbang and a header': `#!/usr/bin/env node
    // Licence
    function a() { return 1 } show(a())`,
  'a comment at the end of a body': `function a() { show(1) // one
    }
    function b() { // nothing
    }
    const c = () => // two
      2
    a(); show(b(), c())`,
  'bodies in parentheses': `const a = () => ({ b: 1 }), c = () => ((1, 2)), d = async () => (await 3)
    const e = (f) => (g) => (f, g), h = () => /* ( */ (
      // )
      4
    )
    show(a(), c(), await d(), e(1)(2), h())`,
  sequences: `async function a() { return 1, await (2, 3) }
    function* b() { return yield (4, 5), 6 }
    show(await a(), [...b()])`,
  'class fields': `class A {
      b = () => 1
      static c = async () => await 2
      #d = () => 3
      get e() { return this.#d() }
    }
    show(new A().b(), await A.c(), new A().e)`,
  'returns that stand alone': `function a(n) {
      if (n > 2) return 'big'
      else if (n) return
      switch (n) { case 0: return 'none'
        default: }
    }
    show([3, 1, 0].map(a))`,
  'awaits that are called or built with': `async function a() {
      return [(await String)(1), (await 'ab').length, (await 2) ** 2, \`\${await 3}\`, (await null)?.b]
    }
    show(await a())`,
  'text beyond ASCII': `const é = '😀 ü'; function 名前() { return é + '𝒳' } /* 😀 */ const ñ = () => 名前()
    show(ñ())`,
  'Windows line ends': 'function a() {\r\n  // b\r\n  return `c\r\nd`\r\n}\r\nshow(a())\r\n',
  'names like ours': `const _tm = 1; function _tmHelpers() { return _tm } show(_tmHelpers())`,
};
const SHOW = '\nexport function show(...values) { console.log(JSON.stringify(values)) }';

/** What goes the long way. */
const LEFT = {
  'decorator.ts': `export class A { @b c() {} }\n${TRACED}`,
  'script.js': '// @trace\nfunction work() {}\nmodule.exports = work;',
  'carriage-return.js': `use(1)\ruse(2)\n${TRACED}`,
  'line-separator.js': `use('\u2028');\n${TRACED}`,
  'long.js': `${'use(1);\n'.repeat(15_000)}${TRACED}`,
  'redeclared.js': '// @trace\nexport function work(a) { let a; }',
};

describe.each([{ auto: 'all' }, { auto: 'all', throttle: true }])('with %j', (options) => {
  const files = Object.fromEntries(
    Object.entries(PROGRAMS).map(([title, code]) => [`${title}.mjs`, code + SHOW]),
  );
  let printed, spliced;
  beforeAll(async () => ({ printed, spliced } = await compileBothWays(files, options)));

  test.each(Object.keys(files))('%s runs as before', async (name) => {
    const { code } = spliced[name];
    expect(isSpliced(code)).toBe(true);
    expect(treeOf(name, code)).toBe(treeOf(name, printed[name].code));
    const project = createProject({ 'plain.mjs': files[name], 'traced.mjs': withRequire(code) });
    const [plain, traced] = await Promise.all(
      ['plain.mjs', 'traced.mjs'].map((file) => project.node([file])),
    );
    project.remove();
    expect(plain).toEqual({ status: 0, stdout: expect.stringMatching(/\S/), stderr: '' });
    expect(traced).toEqual(plain);
  });

  test('each name maps back to where it stood', () => {
    for (const [name, source] of Object.entries(files)) {
      const [before, after] = [source, spliced[name].code].map((text) => text.split('\n'));
      const found = [];
      eachMapping(new TraceMap(spliced[name].map), (it) => {
        if (!it.name) return;
        found.push(it.name);
        const at = (line, column) => line.slice(column, column + it.name.length);
        expect(at(before[it.originalLine - 1], it.originalColumn)).toBe(it.name);
        expect(at(after[it.generatedLine - 1], it.generatedColumn)).toBe(it.name);
      });
      expect(found).toContain('show');
    }
  });
});

test('a stack trace has the lines and columns of the source', async () => {
  const source = `const é = '😀'; export const inner = () => { throw new Error(é) }
    async function outer() { return [await 1, inner()] }
    await outer().catch((error) => console.log(error.stack.match(/:\\d+:\\d+(?=\\)?$)/gm).slice(0, 2)))`;
  const { code, map } = (await compileBothWays({ 'a.mjs': source }, { auto: 'all' })).spliced[
    'a.mjs'
  ];
  const project = createProject({
    'plain.mjs': source,
    'traced.mjs': `${withRequire(code)}\n//# sourceMappingURL=traced.map`,
    'traced.map': JSON.stringify(map),
  });
  const plain = await project.node(['plain.mjs']);
  const traced = await project.node(['--enable-source-maps', 'traced.mjs']);
  project.remove();
  expect(isSpliced(code)).toBe(true);
  expect(plain.stdout).toMatch(/':1:\d+', ':2:\d+'/);
  expect(traced).toEqual(plain);
});

test('all syntax is kept, and errors are those of Babel', async () => {
  const files = {
    ...Object.fromEntries(
      Object.entries(SYNTAX).map(([name, code]) => [name, `${code}\n${TRACED}`]),
    ),
    ...OTHERS,
    'generic-field.ts': 'export class A { b: Array<string>= []; c = <T,>(d: T): Array<T>=> [d] }',
  };
  for (const options of [{}, { auto: 'all' }]) {
    const { printed, spliced } = await compileBothWays(files, options);
    for (const name in files) {
      if (spliced[name].code === printed[name].code) expect(spliced[name]).toEqual(printed[name]);
      else expect(treeOf(name, spliced[name].code)).toBe(treeOf(name, printed[name].code));
    }
    expect(spliced['pragma.jsx'].code).toMatch(/^\/\*\* @jsxImportSource preact \*\/var _tm;/);
    expect(spliced['directives.js'].code).toMatch(
      /^#!.*\n\/\* Licence \*\/\n'use client';var _tm;/,
    );
  }
});

test('what cannot be spliced comes out as from Babel', async () => {
  const { printed, spliced } = await compileBothWays(LEFT);
  expect(spliced).toEqual(printed);
  expect(spliced['redeclared.js'].error).toMatch(/already been declared/);
  for (const name of Object.keys(LEFT).slice(0, -1))
    expect(spliced[name].code).toContain('_tmEnter');
});

test('a file with a `require` of its own imports the helpers', async () => {
  const source = `const require = (name) => name;\nconsole.log(require('mine'));\nexport {};`;
  const { code } = (await compileBothWays({ 'a.mjs': source }, { auto: 'all' })).spliced['a.mjs'];
  const project = createProject({ 'a.mjs': code });
  const result = await project.node(['a.mjs']);
  project.remove();
  expect(code).toContain('from"tracemark/internal"');
  expect(result).toEqual({ status: 0, stdout: 'mine\n', stderr: '' });
});

test('a package that cannot resolve tracemark gets the relay, and nothing is traced twice', async () => {
  const names = ['a.js', '../another-package/b.js'];
  const compile = async (textOf) => {
    const files = Object.fromEntries(names.map((name) => [name, textOf(name)]));
    const { spliced } = await compileBothWays(files, { auto: 'all' });
    return names.map((name) => spliced[name].code);
  };
  const once = await compile(() => TRACED);
  expect(once.map(isSpliced)).toEqual([true, true]);
  expect(once[0]).toContain('require("tracemark/internal")');
  expect(once[1]).toMatch(/require\("\.\.\/.*\/dist\/relay\/tracemark\/internal\.mjs"/);
  expect(await compile((name) => once[names.indexOf(name)])).toEqual(once);
});

test('without Oxc, Babel compiles', async () => {
  const project = createProject({
    'files.json': JSON.stringify({ 'a.js': TRACED }),
    'no-oxc.js': `const Module = require('node:module');
      const { _load: load } = Module;
      Module._load = (name, ...rest) => load(name === 'oxc-parser' ? 'not-installed' : name, ...rest);`,
  });
  const options = { nextDirect: true, nextSplice: true };
  const [usual, without] = [
    await load(project, options),
    await load(project, options, ['-r', './no-oxc.js']),
  ];
  project.remove();
  expect(isSpliced(usual.files['a.js'].code)).toBe(true);
  expect(without).toMatchObject({
    stderr: '',
    files: { 'a.js': { code: expect.stringContaining('_tmEnter(') } },
  });
});

test('`helpers` holds every helper', () => {
  const { helpers, ...named } = require('tracemark/internal');
  expect(helpers).toEqual(named);
});

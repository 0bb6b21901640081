// What the host does to a file before and after the plugin must not show in what is traced.
const babel = require('@babel/core');
const { subscribe } = require('tracemark');
const { syntaxOptions } = require('../support/babel');
const { errorLines, loadFixtures, stageFixture } = require('../support/fixtures');
const { SETUPS, failureOf, transform } = require('../support/swc');

const COMMONJS = { module: { type: 'commonjs' } };

function run(code, modules = {}, scope = {}) {
  const [spans, exports] = [[], {}];
  const stop = subscribe(({ name, props }) => spans.push(props ? [name, props] : name));
  const variables = { exports, require: (name) => modules[name] ?? require(name), ...scope };
  try {
    new Function(...Object.keys(variables), code)(...Object.values(variables));
  } finally {
    stop();
  }
  return { spans, ...exports };
}

describe.each(SETUPS)('$name', ({ config }) => {
  const build = (code, options = {}) =>
    transform(code, 'a.ts', options, { ...config, ...COMMONJS });

  test('a path reads the variable that the source means', () => {
    const code = `
      import { trace } from 'tracemark';
      import { imported } from './other';
      const shadowed = imported;
      enum Size { Big = 'big' }
      @trace class Decorated { static label = 'class'; method() {} }
      namespace Space {
        export const exported = 'namespace';
        // @trace props=exported,Space.exported
        export function inner() {}
      }
      // @trace props=shadowed,imported,Size.Big,Decorated.label,Space.exported
      function outer(shadowed: string) {}
      class Base {
        field = 'field';
        // @trace props=id,this.id,this.field
        constructor(private id: string) {}
      }
      Space.inner(), outer('parameter'), new Base('id');`;
    const { spans } = run(build(code), { './other': { imported: 'import' } });
    expect(spans.map(([name, props]) => [name, ...Object.values(props)])).toEqual([
      ['inner', 'namespace', 'namespace'],
      ['outer', 'parameter', 'import', 'big', 'class', 'namespace'],
      ['new Base', 'id', 'id', 'field'],
    ]);
  });

  test('compiled and run-time decorators are told apart, wherever they stand', () => {
    const code = `
      import { trace } from 'tracemark';
      enum Names { Inlined = 'enum' }
      const key = 'computed', other = (callback: () => void) => (callback(), () => {}) as any;
      class A {
        @trace('private') #hidden() {}
        @trace(Names.Inlined) first() {
          class B { @trace('literal') first() {} @trace(key, { keep: true }) second() {} }
          new B().first(), new B().second();
        }
        @trace('static') static [key]() {}
        @other(/* @trace argument */ () => 1) @trace('last') last() { this.#hidden(); }
      }
      new A().first(), A.computed(), new A().last();`;
    const { spans } = run(build(code));
    expect(spans).toEqual(['argument', 'literal', 'computed', 'enum', 'static', 'private', 'last']);
    expect(run(build(code, { enabled: false })).spans).toEqual(['computed']);
  });
});

test('production keeps nothing of a legacy decorator', () => {
  const code = "import { trace } from 'tracemark';\n@trace export class A { @trace('m') m() {} }";
  expect(transform(code, 'a.ts', { enabled: false })).toMatch(
    /}\nexport class A {\s+m\(\) {}\s}\s$/,
  );
});

// SWC lowers to `_decorate` only in JavaScript. The run-time decorator does not serve that draft.
test.each(loadFixtures().filter(({ name }) => /^decorators(-by-import)?$/.test(name)))(
  '$name, with the decorators of 2018',
  async (fixture) => {
    const stage = stageFixture(fixture);
    stage.link('@swc/helpers');
    const build = (enabled) => (code, filename) => {
      const untyped = babel.transformSync(code, {
        ...syntaxOptions(filename),
        presets: [require.resolve('@babel/preset-typescript')],
        retainLines: true,
      }).code;
      const parser = { syntax: 'ecmascript', decorators: true, decoratorsBeforeExport: true };
      // The copy of `_decorate` that SWC inlines throws, with or without a plugin.
      return transform(untyped, fixture.input, { enabled }, { parser, externalHelpers: true });
    };
    try {
      const { behaviour } = await stage.run((code) => transform(code, fixture.input));
      const [traced, stripped] = [await stage.run(build(true)), await stage.run(build(false))];
      expect(traced.code).toContain('= _decorate(');
      expect(traced).toMatchObject({ behaviour, spans: fixture.expected.development });
      expect(stripped).toMatchObject({ behaviour, spans: [] });
      expect(stripped.code).not.toContain('tracemark');
    } finally {
      stage.remove();
    }
  },
);

test("no function or class of the user's is renamed", () => {
  const code = `
    // @trace props=inner,globalThis.NaN
    function outer(inner) {
      function require() {}
      class _tmSpan {}
      const props = () => {};
      { function inner() {} exports.block = inner.name; }
      return [require.name, _tmSpan.name, props.name];
    }
    exports.names = outer(1);`;
  const build = (options) => run(transform(code, 'a.cjs', options), {}, { module: { require } });
  expect(build({})).toEqual({ ...build(undefined), spans: [['outer', expect.anything()]] });
  expect(build({}).names).toEqual(['require', '_tmSpan', 'props']);
});

test('the comments above a dropped import stay', () => {
  const code = "/*! Licence */\nimport { mark } from 'tracemark';\n// Next\nfirst();\nmark('a');";
  expect(transform(code, 'a.js', { enabled: false })).toBe(
    '/*! Licence */ // Next\nfirst();\nexport { };\n',
  );
});

test("Fast Refresh's signature follows a traced component's hooks, and nothing else", () => {
  const signature = (body) => {
    const code = `// @trace\nexport function A() { ${body} }`;
    const react = { development: true, refresh: true };
    return /_s\(A, (".*?")/.exec(transform(code, 'a.jsx', {}, { transform: { react } }))[1];
  };
  const before = signature('const [a] = useState(1); return <b />;');
  expect(signature('const [a] = useState(1); return <i>edited</i>;')).toBe(before);
  expect(signature('const [a] = useState(1); useRef(); return <b />;')).not.toBe(before);
  expect(signature('const [a] = useState(2); return <b />;')).not.toBe(before);
  expect(signature('const [b] = useState(1); return <b />;')).not.toBe(before);
});

test.each([
  [
    'a callback that it inlines',
    'function A({ a }) { return useMemo(/* @trace */ () => [a], [a]); }',
  ],
  ['a parameter that it moves', '/* @trace props=a */ function A({ a }) { return <b>{a}</b>; }'],
])('after React Compiler, %s is an error', (_, code) => {
  const source = `import { useMemo } from 'react';\n${code}`;
  expect(
    errorLines(failureOf(source, 'a.jsx', {}, { transform: { reactCompiler: true } })),
  ).toEqual([expect.stringMatching(/^a\.jsx:2:\d+: .*React Compiler, rebuilt it/)]);
});

test.each([
  ['TypeScript in a .js file', 'a.js', { syntax: 'typescript' }, '(a: number) => <number>a'],
  ['TypeScript in no file', undefined, { syntax: 'typescript' }, '(a: number) => a'],
  ['TSX in a .js file', 'a.js', { syntax: 'typescript', tsx: true }, '(a: number) => <b />'],
])('%s is read', (_, filename, parser, arrow) => {
  const code = `// @trace\nexport const f = ${arrow};\nf(1);`;
  expect(run(transform(code, filename, {}, { parser, ...COMMONJS })).spans).toEqual(['f']);
});

test('an import that only an unannotated function uses can start a path', () => {
  const code = `import { a } from './other';
    function user() { return a; }
    /* @trace props=a */ (() => {})();`;
  const { spans } = run(transform(code, 'a.ts', {}, COMMONJS), { './other': { a: 'read' } });
  expect(spans).toEqual([[expect.any(String), { a: 'read' }]]);
});

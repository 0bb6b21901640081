// Syntax that the loader must take and keep, whichever way it compiles.
const TRACED = '// @trace\nexport function work() {}\n';

/** Each is compiled with TRACED after it, and must come out meaning the same. */
const SYNTAX = {
  'before-export.ts': '@a export class A { @b.c() m() {} }',
  'after-export.ts': 'export @a class A {}\nexport default @b class {}',
  'parameters.ts': 'export class A { constructor(@inject(B) private b: B) {} m(@a x) {} }',
  'parameters-after-export.ts': 'export @a class A { constructor(@b() x) {} }',
  'chained-decorator.ts': 'export class A { @a().b() m(@c x) {} }',
  'computed-member.js': "export class A { @a ['m']() {} }",
  'accessor.ts': 'export class A { @a accessor x = 1; static accessor #y; declare z: number }',
  'attributes.js': "import a from './a.json' with { type: 'json' };\nuse(a);",
  'deferred.js': "import defer * as a from './a.js';\nuse(a);",
  'jsx.js': 'export const a = <><b {...c} d="&amp;\\n">{e} &lt;</b></>;',
  'casts.ts': 'export const a = <T,>(b: T) => <number>(b as unknown) satisfies number;',
  'updated-casts.ts': 'use((a as number)++, 2 + --(a as number) * 3, (a satisfies 1)--);',
  'cast-sums.ts': 'use(<number>(a + b) * 2, 2 * <number>(a || b), <number>(a - b as 1) * 2);',
  'generics.tsx': 'export const a = <T,>(b: T) => <List<T> of={b!} />;',
  'merging.ts': `import type { T } from './t'; export type { T }; export { type U }; interface U {}
    export function f(a: string): void; export function f(a) {} export namespace f { export const x = 1 }
    export enum E { A } export enum E { B = 1 } declare const g: 1; declare global { var h: 1 }
    export abstract class C { abstract m(): void } export interface C { n(): void }`,
  'type-and-value.ts': "import type { A } from './a';\nconst A = 1;\nuse(A);",
  'using.mts': 'await using a = open();\n{ using b = open(); }',
  'newer.mjs': 'export class A { static { use(#a in A, /[\\p{L}--a]/v, 1_0n); } #a }',
};
const OTHERS = {
  'assertions.js': `import a from './a.json' assert { type: 'json' };\n${TRACED}`,
  'flow.js': `type A = {| a: ?string |};\n${TRACED}`,
  'sloppy.cjs': 'with (a) use(010);\n// @trace\nfunction work() {}\nreturn;',
  'directives.js': `#!/usr/bin/env node\n/* Licence */\n'use client';\n${TRACED}`,
  'pragma.jsx': `/** @jsxImportSource preact */\nexport const a = <b />;\n${TRACED}`,
  'magic.js': `import(/* webpackIgnore: true */ 'a');\n${TRACED}`,
  'broken.ts': `export @a class A { m(@b x) {} }\n${TRACED}let c = ;`,
  'throws.ts': '// @trace\nexport function work(a: string) {\n  throw new RangeError(a);\n}',
};

module.exports = { OTHERS, SYNTAX, TRACED };

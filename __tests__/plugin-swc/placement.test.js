// The two parsers disagree on where many nodes start and end, so a tag is tried before every token.
const { parseSync } = require('@babel/core');
const { syntaxOptions } = require('../support/babel');
const { expectSameOutcome } = require('./parity');

const SAMPLES = [
  'export default async function* named(a = () => 1, { b = () => 2, c: d = () => 3 }) {}',
  'export const a = (async (x) => x) as T, b = memo(forwardRef(function () {}))!;',
  'module.exports.a = this.b = A.prototype.c = cond ? () => 1 : (0, function () {});',
  'fetch(url)?.then((a) => a).catch(handle); new Promise(() => {}); (() => {})(); tag`${() => 1}`;',
  'const o = { async *[(key)]() {}, get a() { return () => 1; }, set "b"(v) {}, 1: () => {}, c, ...d };',
  'export abstract class A<T> extends B { private static async m<U>(): void {} abstract n(): void; }',
  'class A { constructor(a); constructor(private a = () => 1) {} #p() {} static { f(() => 1); } }',
  'class A { readonly f = () => 1; static #g = wrap(() => 2); [k] = { m() {} }; declare x: T }',
  'export default class { m() {} } x = class extends (B) { m() {} }; y = class {};',
  '@a() @b export class A { @c static m(p) {} @e f = () => 1; }',
  'export @a class A { m() {} }',
  'export function f(a): void; export function f(a) {} declare function g(): void; let h;',
  'namespace N { export const f = () => 1; export function g() {} } enum E { a } export {};',
  'for (const f = () => 1; ; ) label: { using r = open(() => 1); }',
  'x = <A.B {...(p)} on={wrap(() => 1)} icon=<i /> s="t" {...q}>{}<b>{() => 1}</b>{}{(<></>)}</A.B>;',
  'function C() { return (a ? <B key={k} /> : <B />); }',
];

test.each(SAMPLES)("a tag at each token has Babel's outcome: %s", (code) => {
  const options = syntaxOptions('input.tsx');
  const { tokens } = parseSync(code, {
    ...options,
    parserOpts: { ...options.parserOpts, tokens: true },
  });
  let traced = 0;
  // Babel splits `#name` and `</` in two, where no comment can stand.
  for (const { start } of tokens.filter(
    ({ start }) => !/#.$|<\/$/.test(code.slice(0, start + 1)),
  )) {
    const tagged = `${code.slice(0, start)} /* @trace */ ${code.slice(start)}`;
    if (expectSameOutcome(tagged, 'input.tsx').some((line) => line.includes('"name"'))) traced++;
  }
  expect(traced).toBeGreaterThan(0);
});

test.each(SAMPLES)('`auto` finds the functions and names that Babel does: %s', (code) => {
  expect(expectSameOutcome(code, 'input.tsx', { auto: 'all' })).not.toEqual([]);
});

test.each([
  ['a byte-order mark', '\ufeff/* @trace */ function f() {}', 1, 14],
  ['CRLF and CR', '\r\n\r// @trace\r\n  function f() {}', 4, 3],
  ['U+2028 and U+2029', '// a\u2028// @trace\u2029function f() {}', 3, 1],
  ['wide characters', '"é€😀";\n"é€😀"; /* @trace */ function f() {}', 2, 22],
  ['a shebang', '#!/usr/bin/env node\n// @trace\nfunction f() {}', 3, 1],
])('lines and columns with %s', (_, code, line, column) => {
  expect(expectSameOutcome(code, 'input.js').join()).toContain(`"line":${line},"column":${column}`);
  expectSameOutcome(code.replace('@trace', '@trace "😀é" mn=1'), 'input.js');
});

test("the text of a tag is read as Babel's plugin reads it", () => {
  const fc = require('fast-check');
  const pieces = ['name', 'props', 'min', 'Keep', 'color', 'true', '.5', 'ms', 'a', 'b.c', '[0]'];
  const signs = [...' =,:;()"\'“”`\\é\u200b', ' ', '=', '${', '}', '?.', '#'];
  const text = fc.array(fc.constantFrom(...pieces, ...signs), { maxLength: 9 });
  const lines = fc.sample(text, { numRuns: 3000, seed: 1 }).map((all) => all.join(''));
  const annotated = (line) => `// @trace ${line}\n((a, b) => {});\n`;
  const errors = expectSameOutcome(lines.map(annotated).join(''), 'input.js');
  const failed = new Set(errors.map((error) => (error.split(':')[1] - 1) / 2));
  const valid = lines.filter((_, index) => !failed.has(index));
  expect(failed.size).toBeGreaterThan(300);
  expect(valid.length).toBeGreaterThan(300);
  expect(expectSameOutcome(valid.map(annotated).join(''), 'input.js').join()).toContain('"line"');
});

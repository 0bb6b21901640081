const { errorLines } = require('../support/fixtures');
const { failureOf, transform } = require('../support/swc');

const repeat = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join('');
const siteCount = (code) => code.split(' file: "').length - 1;

test('10,000 annotations on one line', () => {
  const code = repeat(10_000, (n) => `/* @trace "é \${a}" */ export function f${n}(a) {}`);
  const output = transform(code, 'a.js', {});
  expect(siteCount(output)).toBe(10_000);
  expect(output).toContain(`column: ${code.lastIndexOf('function') + 1},`);
});

test('10,000 errors', () => {
  const code = repeat(10_000, (n) => `// @trace props=g${n}\nfunction f${n}() {}\n`);
  expect(errorLines(failureOf(code, 'a.js', {}))).toHaveLength(10_000);
});

// SWC itself passes no plugin a tree with more than 256 lists inside one another.
test.each([
  ['100 functions', `x = ${'() => '.repeat(100)}0;`, 100],
  ['240 blocks', `function f() ${'{'.repeat(240)}${'}'.repeat(240)}`, 1],
  ['240 calls', `x = ${'f('.repeat(240)}() => 0${')'.repeat(240)};`, 1],
  ['240 elements', `x = () => ${'<b>'.repeat(240)}${'</b>'.repeat(240)};`, 1],
  ['1,000 sums', `x = () => a${' + a'.repeat(1000)};`, 1],
  ['1,000 branches', `function f() { ${'if (a) {} else '.repeat(1000)}; }`, 1],
])('%s inside one another', (_, code, sites) => {
  expect(siteCount(transform(code, 'a.jsx', { auto: 'all' }))).toBe(sites);
});

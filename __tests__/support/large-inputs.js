const repeat = (count, text) => Array.from({ length: count }, (_, n) => text(n)).join('');

/** `source(n)` has n annotations. `size` is the n that tests and benchmarks go up to. */
const SHAPES = {
  functions: {
    size: 10_000,
    source: (count) =>
      repeat(count, (n) => `// @trace props=a\nexport function f${n}(a) { return a + ${n}; }\n`),
  },
  'methods on one line': {
    size: 10_000,
    source: (count) =>
      `export class A { ${repeat(count, (n) => `/* @trace é */ m${n}() { return ${n}; } `)}}`,
  },
  elements: {
    size: 10_000,
    source: (count) =>
      `export default <ul>\n${repeat(count, (n) => `{/* @trace */}<li id="${n}" />\n`)}</ul>;`,
  },
  'nested functions': {
    size: 100,
    source: (count) =>
      `export ${repeat(count, (n) => `/* @trace */ function f${n}() {\n`)}${'}'.repeat(count)}`,
  },
  'nested elements': {
    size: 100,
    source: (count) =>
      `export default ${repeat(count, () => '<div /* @trace */>\n')}${'</div>'.repeat(count)};`,
  },
};

module.exports = { SHAPES };

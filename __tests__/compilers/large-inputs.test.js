// That these compile at all, and lose no site. `npm run bench -- scale` shows how the cost grows.
const { COMPILERS } = require('../support/compilers');
const { SHAPES } = require('../support/large-inputs');

describe.each(Object.keys(COMPILERS))('%s', (compiler) => {
  test.each(Object.entries(SHAPES))('%s', (_, { size, source }) => {
    const { code } = COMPILERS[compiler](source(size), { filename: 'input.jsx' });
    expect(new Set(code.match(/line: \d+,\s+column: \d+/g)).size).toBe(size);
  });
});

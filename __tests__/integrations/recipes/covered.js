// What the test runners' recipes test and cover. `runner` is the object that has `mock`.
const coveredFiles = (runner, imports = '') => ({
  'src/rates.js': `export const rate = () => 0;`,
  'src/cart.js': `import { rate } from './rates';

// @trace
export function total(prices, discount = 0) {
  if (!prices.length) return 0;
  return prices.reduce((sum, price) => sum + price) * rate() - discount;
}

// @trace "load \${id}" props=id
export const load = async (id) => (id ? await Promise.resolve(id) : null);

// @trace
export class Cart {
  *items() {
    yield 1;
  }
  neverCalled() {
    return 2;
  }
}
`,
  'cart.test.js': `${imports}
import { writeFileSync } from 'node:fs';
import { summary } from 'tracemark';
import { Cart, load, total } from './src/cart';

${runner}.mock('./src/rates', () => ({
  // @trace
  rate: () => 2,
}));

test('the cart', async () => {
  expect(total([2, 3])).toBe(10);
  expect(await load(7)).toBe(7);
  expect([...new Cart().items()]).toEqual([1]);
  writeFileSync('spans.json', JSON.stringify(summary().map(({ name }) => name).sort()));
});
`,
});

/** What a finished run has left behind. */
const resultsOf = (app) => ({
  spans: JSON.parse(app.read('spans.json')),
  coverage: JSON.parse(app.read('coverage/coverage-summary.json')).total,
});

function expectSameCoverage(traced, plain) {
  expect(traced.spans).toEqual(expect.arrayContaining(['Cart.items', 'rate', 'total']));
  expect(plain.spans).toEqual([]);
  expect(plain.coverage.functions).toMatchObject({ total: 5, covered: 4 });
  expect(traced.coverage).toEqual(plain.coverage);
}

module.exports = { coveredFiles, expectSameCoverage, resultsOf };

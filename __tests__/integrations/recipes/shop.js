// The small program that the build recipes compile, and what its traced and stripped builds do.
const { succeed } = require('./hosts');

const SHOP = {
  'src/main.js': `import { measure } from 'tracemark';
import { total } from './cart.js';

console.log(measure('checkout', () => total([2, 3])));
`,
  'src/cart.js': `// @trace
export function total(prices) {
  return prices.reduce((sum, price) => sum + price);
}
`,
  'print-spans.cjs': `require('tracemark').subscribe(({ name, file, line }) =>
  console.log(file ? name + ' at ' + file + ':' + line : name));`,
};

const runBuilt = (app, folder) =>
  succeed(app.node(['--require', './print-spans.cjs', `${folder}/main.js`]));

async function expectTraced(app, folder = 'dist') {
  expect(await runBuilt(app, folder)).toBe('total at src/cart.js:2\ncheckout\n5\n');
}

async function expectStripped(app, folder = 'dist') {
  expect(await runBuilt(app, folder)).toBe('5\n');
  expect(app.readScripts(folder)).not.toMatch(/tracemark|checkout/);
}

module.exports = { SHOP, expectStripped, expectTraced };

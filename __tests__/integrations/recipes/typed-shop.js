// A program with every kind of annotation, for tools that check its types as strictly as they can.
const { succeed } = require('./hosts');

const compilerOptions = {
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  jsx: 'react-jsx',
  lib: ['es2022'],
  types: [],
  skipLibCheck: true,
  rootDir: 'src',
  outDir: 'dist',
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitReturns: true,
  allowUnreachableCode: false,
  allowJs: true,
  checkJs: true,
  declaration: true,
  sourceMap: true,
  removeComments: true,
};

const TYPED_SHOP = {
  'src/main.js': `import { run } from './run';
export { Badge } from './run';
run();
`,
  'src/run.tsx': `import { useState } from 'react';
import { measure } from 'tracemark';
import { Cart, double, fetchPrice, prices, Size } from './cart';
import { half } from './half';

declare const console: { log(...values: unknown[]): void };

// @trace
function useCount() {
  const [count] = useState(1);
  return count;
}

// @trace
export function Badge({ size }: { size: number }) {
  return <p>{/* @trace */}<b>{size + useCount()}</b></p>;
}

export async function run(): Promise<void> {
  const total: number = measure('checkout', () => new Cart().total([...prices()]));
  console.log(total, double(Size.Large), half(4), await fetchPrice({ id: 7 }));
}
`,
  'src/cart.ts': `import { trace } from 'tracemark';

export const enum Size {
  Large = 3,
}

// @trace
export function double(n: number): number {
  return n * 2;
}

// @trace "price \${item.id}"
export const fetchPrice = async (item: { id: number }) => await Promise.resolve(item.id);

// @trace
export function* prices() {
  yield* [2, 3];
}

export class Cart {
  @trace
  total(all: number[]) {
    return all.reduce((sum, price) => sum + price);
  }
}
`,
  'src/half.js': `// @ts-check

/** @param {number} n */
// @trace
export function half(n) {
  return n / 2;
}
`,
  'print-spans.cjs': `require('tracemark').subscribe(({ name, file, line }) =>
  console.log(file ? name + ' at ' + file + ':' + line : name));`,
};

const SPANS = [
  'prices at src/cart.ts:16',
  'Cart.total at src/cart.ts:22',
  'checkout',
  'double at src/cart.ts:8',
  'half at src/half.js:5',
  'price 7 at src/cart.ts:13',
];
const RESULT = '5 6 2 7';

/** A fault inside a traced function, one that rests on a traced function's type, and one in JS. */
const FAULTS = {
  'src/cart.ts': TYPED_SHOP['src/cart.ts'].replace('return n * 2', 'return `${n}`'),
  'src/run.tsx': TYPED_SHOP['src/run.tsx'].replace('total: number', 'total: string'),
  'src/half.js': TYPED_SHOP['src/half.js'].replace('n / 2', 'n.half'),
};

const tsconfig = (more) => ({
  'tsconfig.json': JSON.stringify({
    compilerOptions: { ...compilerOptions, ...more },
    include: ['src'],
  }),
});

async function linesOf(app) {
  const printed = await succeed(app.node(['--require', './print-spans.cjs', 'dist/main.js']));
  return printed.trim().split('\n');
}

module.exports = { FAULTS, RESULT, SPANS, TYPED_SHOP, linesOf, tsconfig };

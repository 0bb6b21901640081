const { coveredFiles, expectSameCoverage, resultsOf } = require('./covered');
const { createApp, edited, recipe, succeed } = require('./hosts');

const PACKAGES = ['vitest', '@babel/core'];
const FILES = {
  'rates.ts': `export const rate = (): number => 0;`,
  'cart.ts': `import { rate } from './rates';

// @trace
export const total = (price: number) => price * rate();
`,
  'cart.test.ts': `import { writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { total } from './cart';
import { summary } from 'tracemark';

const { factor } = vi.hoisted(() => ({ factor: 2 }));

vi.mock('./rates', () => {
  // @trace
  const makeRate = () => factor;
  const made = makeRate();
  // @trace
  const rate = () => made;
  return { rate };
});

test('the cart', () => {
  expect(total(5)).toBe(10);
  writeFileSync('spans.json', JSON.stringify(summary().map(({ name }) => name)));
});
`,
};

async function runWithCoverage(config, provider) {
  const files = coveredFiles('vi', "import { expect, test, vi } from 'vitest';");
  const app = createApp({ ...files, ...config }, [...PACKAGES, `@vitest/coverage-${provider}`]);
  const coverage = ['enabled', `provider=${provider}`, 'reporter=json-summary'];
  await succeed(app.tool('vitest', ['run', ...coverage.map((flag) => `--coverage.${flag}`)]));
  return resultsOf(app);
}

test.each(['v8', 'istanbul'])('Vitest traces, with the same %s coverage', async (provider) => {
  const config = recipe('Vitest');
  expectSameCoverage(
    await runWithCoverage(config, provider),
    await runWithCoverage(edited(config, 'tracemark()', ''), provider),
  );
});

test('a mock factory can call a traced function, and `auto` spares vi.hoisted', async () => {
  const config = edited(recipe('Vitest'), 'tracemark()', "tracemark({ auto: 'all' })");
  const app = createApp({ ...FILES, ...config }, PACKAGES);
  expect(await succeed(app.tool('vitest', ['run']))).not.toMatch(/warn|failed|tracemark\//i);
  expect(JSON.parse(app.read('spans.json'))).toEqual(
    expect.arrayContaining(['makeRate', 'rate', 'total']),
  );
});

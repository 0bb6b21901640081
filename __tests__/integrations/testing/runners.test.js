// One suite of a user's, under each real runner.
const { NODES } = require('../../support/nodes');
const { run } = require('../../support/project');
const { createApp, recipe, succeed } = require('../recipes/hosts');
const { N_PLUS_ONE, page, serverComponentFiles } = require('./orders');

const SHOP = `// @trace
export async function loadUser(id) {
  await new Promise((resolve) => setTimeout(resolve, 2));
  return id;
}

// @trace
export async function orders(count) {
  for (let id = 0; id < count; id++) await loadUser(id);
}`;

const suite = ({ head, concurrent, fake, tick, real }) => `${head}
import assert from 'node:assert';
import { profile } from 'tracemark/testing';
import { loadUser, orders } from './shop.js';

const countIn = ({ rows }) => rows.find(({ name }) => name === 'loadUser').count;

${concurrent(`[3, 5, 8].forEach((count) => each('concurrent ' + count, async () => {
  const [run] = await Promise.all([profile(() => orders(count)), orders(2)]);
  assert.equal(countIn(run), count);
  run.assert({ loadUser: { count, max: 60000 } });
}));`)}

test('fake timers', async () => {
  const work = () => {
    const users = [1, 2, 3].map(loadUser);
    ${tick};
    return Promise.all(users);
  };
  ${fake};
  const around = await profile(work);
  ${real};
  const inside = await profile(async () => {
    ${fake};
    await work();
    ${real};
  });
  for (const run of [around, inside]) {
    run.assert({ loadUser: { count: 3, errors: 0 } });
    assert.equal(countIn(run), 3);
    assert.throws(() => run.assert({ loadUser: { p95: 60000 } }), /fake timers.* not real/);
  }
  (await profile(() => orders(1))).assert({ loadUser: { p95: 60000 } });
});

test('an N+1 query', async () => {
  (await profile(() => orders(4))).assert({ loadUser: { count: 1 } });
});`;

const likeJest = (name, head, options = '') =>
  suite({
    head,
    concurrent: (tests) => `const each = test.concurrent;\n${tests}`,
    fake: `${name}.useFakeTimers(${options})`,
    tick: `${name}.advanceTimersByTime(2)`,
    real: `${name}.useRealTimers()`,
  });

function expectFailure({ status, stdout, stderr }, totals) {
  const output = stdout + stderr;
  expect(output).toMatch(totals);
  expect(output).toContain('loadUser (shop.js:2): count is 4, over the limit of 1.');
  expect(output).toContain('4 calls from orders (shop.js:8)');
  expect(status).toBe(1);
}

test('Jest, in Node and jsdom, with both kinds of fake timers', async () => {
  const files = {
    'shop.js': SHOP,
    'node.test.js': likeJest('jest', ''),
    'legacy.test.js': likeJest('jest', '', '{ legacyFakeTimers: true }'),
    'jsdom.test.js': likeJest('jest', '/** @jest-environment jsdom */'),
  };
  const packages = ['jest', 'jest-environment-jsdom', '@swc/core', '@swc/jest'];
  const app = createApp({ ...files, ...recipe('@swc/jest') }, packages);
  const result = await app.tool('jest', ['-i', '--cacheDirectory=cache'], {
    node: process.execPath,
  });
  expectFailure(result, /Tests: +3 failed, 12 passed/);
});

test('Vitest', async () => {
  const files = {
    'shop.js': SHOP,
    'shop.test.js': likeJest('vi', "import { test, vi } from 'vitest';"),
  };
  const app = createApp({ ...files, ...recipe('Vitest') }, ['vitest', '@babel/core']);
  expectFailure(await app.tool('vitest', ['run']), /Tests +1 failed \| 4 passed/);
});

test('Vitest renders a Server Component as the docs say', async () => {
  const app = createApp({ ...serverComponentFiles(), ...recipe('Vitest') }, [
    'vitest',
    '@babel/core',
    'react',
    'react-dom',
  ]);
  const { stdout, stderr } = await app.tool('vitest', ['run', '--globals']);
  expect(stdout + stderr).toMatch(N_PLUS_ONE);
  app.write({ 'app/orders/page.jsx': page('fixed') });
  await succeed(app.tool('vitest', ['run', '--globals']));
});

test.each(NODES)('node:test on %s', async (_, node) => {
  const app = createApp(
    {
      'package.json': '{ "type": "module" }',
      'shop.js': SHOP,
      'shop.test.js': suite({
        head: "import { describe, mock, test } from 'node:test';",
        concurrent: (tests) =>
          `describe('at once', { concurrency: true }, () => { const each = test; ${tests} });`,
        fake: 'mock.timers.enable()',
        tick: 'mock.timers.tick(2)',
        real: 'mock.timers.reset()',
      }),
    },
    [],
  );
  const args = ['--import', 'tracemark/register', '--test', '--test-reporter=tap', 'shop.test.js'];
  expectFailure(await run(node, args, { cwd: app.folder }), /# pass 4\n# fail 1/);
});

const babel = require('@babel/core');
const reactCompiler = require('babel-plugin-react-compiler');
const tracemark = require('tracemark/babel');
const { baseOptions } = require('../support/babel');
const {
  expectAgreement,
  loadFixtures,
  runThreeWays,
  stageFixture,
} = require('../support/fixtures');

const ORDERS = {
  'before the compiler': (ours) => [...ours, reactCompiler],
  'after the compiler': (ours) => [reactCompiler, ...ours],
};
const memoCaches = ({ code }) => code.match(/\$ = _c\(\d+\)/g)?.length ?? 0;
const fixtures = loadFixtures().filter(({ name }) =>
  ['hooks', 'memoised', 'jsx-placement', 'auto-components', 'statement-hooks'].includes(name),
);

describe.each(Object.keys(ORDERS))('listed %s', (order) => {
  test.each(fixtures)(
    '$name: every component is still memoised, and still reports',
    async (fixture) => {
      const compile = (code, filename, options) =>
        babel.transformSync(code, {
          ...baseOptions(filename),
          plugins: ORDERS[order](options ? [[tracemark, options]] : []),
          presets: [
            [require.resolve('@babel/preset-react'), { runtime: 'automatic' }],
            require.resolve('@babel/preset-typescript'),
          ],
        }).code;
      const stage = stageFixture(fixture);
      const runs = await runThreeWays(stage, fixture, compile).finally(stage.remove);
      expect(memoCaches(runs.plain)).toBeGreaterThan(0);
      expect(memoCaches(runs.traced)).toBe(memoCaches(runs.plain));
      expect(runs.traced.code).not.toMatch(/tracemark target|_tm(Begin|End)/);
      expectAgreement(runs, fixture);
    },
  );
});

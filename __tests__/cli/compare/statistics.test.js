// reference.py has SciPy compute the expected values.
const reference = require('./reference.json');
const { load } = require('./traces');

const statistics = load('cli/compare/statistics.ts');

test.each(reference.tests)(
  'the test gives the p of ttest_ind, $p',
  ({ first, second, trim, t, freedom, p }) => {
    const samples = [first, second].map((values) =>
      statistics.describe(values, { low: trim, high: trim, grain: 0 }),
    );
    const difference = statistics.subtract(...samples);
    expect(difference.value / difference.error).toBeCloseTo(t, 8);
    expect(difference.freedom).toBeCloseTo(freedom, 8);
    expect(statistics.pValue(difference) / p).toBeCloseTo(1, 5);
  },
);

test.each(reference.sizes)(
  'the runs needed are those of the noncentral t, $size, within one',
  ({ effect, level, size }) => {
    const sample = { size: 10, kept: 10, mean: 0, variance: 1 / 10 };
    expect(
      Math.abs(statistics.sizeNeeded([sample, sample], effect, level, 1000) - size),
    ).toBeLessThanOrEqual(1);
    expect(statistics.sizeNeeded([sample, sample], effect / 100, level, 1000)).toBe(Infinity);
  },
);

test("Holm's correction steps down, never falls, and stops at 1", () => {
  expect(statistics.holm([0.04, 0.01, 0.6, 0.011, 0.7])).toEqual(
    [0.12, 0.05, 1, 0.05, 1].map((p) => expect.closeTo(p, 10)),
  );
});

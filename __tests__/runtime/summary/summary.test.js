const { format } = require('node:util');
const fc = require('fast-check');
const { configure, measure, report, reset, summary } = require('tracemark');
const { COMPILERS, evaluate } = require('../../support/compilers');
const { useRuntime } = require('../harness');

const { load, row, work } = useRuntime();

function printed(options) {
  const log = jest.spyOn(console, 'log').mockImplementation();
  report(options);
  return format(...log.mock.lastCall).split('\n');
}

test('a row has every field of the contract, and the slowest comes first', () => {
  load(`
    /* @trace */ function quick() { work(1); }
    /* @trace "slow \${time}" */ function slow(time) { work(time); if (time > 20) throw time; }
    quick();
    for (const time of [10, 20, 30]) try { slow(time); } catch {}
  `);
  expect(summary().map(({ name }) => name)).toEqual(['slow ${time}', 'quick']);
  expect(summary()[0]).toEqual({
    name: 'slow ${time}',
    count: 3,
    errors: 1,
    total: 60,
    self: 60,
    busy: 60,
    mean: 20,
    min: 10,
    max: 30,
    p50: expect.closeTo(20, 0),
    p95: 30,
    p99: 30,
    estimated: false,
    returnsPromise: false,
    file: 'input.cjs',
    line: 3,
  });
});

test('busy leaves out the waits', async () => {
  const done = load(
    `module.exports = /* @trace f */ async () => { work(1); await 0; work(2); };`,
  )();
  work(10);
  await done;
  expect(row('f')).toMatchObject({ total: 13, busy: 3, returnsPromise: false });
});

describe.each(Object.keys(COMPILERS))('returnsPromise, compiled by %s', (compiler) => {
  const CLASS = 'class A { later() { return Promise.resolve(); } now(value) { return value; } }';
  const compile = (head, options) =>
    evaluate(
      COMPILERS[compiler](`${head}\n${CLASS}\nmodule.exports = new A();`, {
        filename: 'input.cjs',
        ...options,
      }).code,
    );

  test.each([
    ['auto', '', { auto: 'all' }, true],
    ['a file tag', '// @trace-file', {}, true],
    ['a class tag', '// @trace', {}, true],
    ['a class tag with await', '// @trace await=true', {}, false],
  ])('under %s', async (_, head, options, expected) => {
    const warn = jest.spyOn(console, 'warn');
    const has = jest.fn();
    const object = compile(head, options);
    await object.later();
    object.now(new Proxy({}, { has, get: has }));
    expect(row('A.later').returnsPromise).toBe(expected);
    expect(row('A.now').returnsPromise).toBe(false);
    expect([warn.mock.calls, has.mock.calls]).toEqual([[], []]);
  });
});

test('percentiles are within 2% of the true value, from microseconds to hours', () => {
  configure({ output: 'none' });
  const time = fc.double({ min: -3, max: 7, noNaN: true }).map((exponent) => 10 ** exponent);
  const property = fc.property(
    fc.array(time, { minLength: 1, maxLength: 300, size: 'max' }),
    (times) => {
      reset();
      for (const milliseconds of times) measure('f', () => work(milliseconds));
      const sorted = times.toSorted((a, b) => a - b);
      for (const share of [50, 95, 99]) {
        const truth = sorted[Math.ceil((share * sorted.length) / 100) - 1];
        expect(Math.abs(row('f')[`p${share}`] / truth - 1)).toBeLessThan(0.02);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('two sites of one name have a row each, and a module that loads again keeps its rows', () => {
  const source = `/* @trace same */ function a() {} /* @trace same */ function b() {} a(); b();`;
  load(source);
  load(source);
  expect(summary().map(({ count }) => count)).toEqual([2, 2]);
});

test('a site goes on counting after reset()', () => {
  const f = load(`module.exports = /* @trace f */ (time) => work(time);`);
  f(100);
  reset();
  f(1);
  expect(row('f')).toMatchObject({ count: 1, max: 1, p99: 1 });
  expect(printed({ tree: true })).toHaveLength(2);
});

test('names past the first 2,000 share one row, and no call is lost', () => {
  configure({ output: 'none' });
  for (let call = 0; call < 2500; call++) measure(`name ${call}`, () => {});
  expect([summary().length, row('(other names)').count]).toEqual([2001, 500]);
});

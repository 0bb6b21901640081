const { configure, measure, reset, subscribe, summary } = require('tracemark');
const { COMPILERS } = require('../../support/compilers');
const { US, clock, expectBalance, load, near, nodesOfTree, row, sum, work } = require('./harness');

const stops = [];
afterEach(() => {
  for (const stop of stops.splice(0)) stop();
  jest.restoreAllMocks();
});

function listen(listener) {
  const spans = [];
  stops.push(subscribe(listener ?? ((span) => spans.push(span))));
  return spans;
}

const LOOP = `
  function tiny(cost) { work(cost); }
  module.exports = function loop(calls, cost) { while (calls--) tiny(cost); };`;

test.each(Object.keys(COMPILERS))(
  '%s: a tiny, hot site has exact counts and few clock reads',
  (compiler) => {
    load(
      `function tiny(n) { work(0.2 * US); if (n % 7 === 0) throw n; if (n % 7 === 1) throw { digest: 'NEXT_REDIRECT' }; }
     function main() { for (let n = 0; n < 35_000; n++) try { tiny(n); } catch {} work(5); }
     main();`,
      {},
      compiler,
    );
    expect(clock.reads).toBeLessThan(3500);
    expect(row('tiny')).toMatchObject({
      count: 35_000,
      errors: 5000,
      estimated: true,
      total: near(7, 0.01),
      busy: near(7, 0.01),
      p50: near(0.2 * US, 0.02),
    });
    expect(row('main')).toMatchObject({ estimated: false, self: near(5, 0.01) });
    expectBalance(12);
  },
);

test.each([
  ['annotated', '/* @trace */ function f() { work(US); }'],
  ['in a tagged file', '// @trace-file\nfunction f() { work(US); }'],
  ['not tiny', 'function f() { work(0.1); }'],
  ['not hot', 'function f() { work(US); }', 'work(20);'],
  ['slow by its callee', 'function f() { g(); } function g() { work(1); }'],
])('a site that is %s is timed in full', (_, code, between = '') => {
  const spans = listen();
  load(`${code}\nfor (let n = 0; n < 1000; n++) { f(); ${between} }`);
  expect(row('f')).toMatchObject({ count: 1000, estimated: false });
  expect(spans.filter(({ name }) => name === 'f')).toHaveLength(1000);
});

test.each([
  [20, false],
  [120, true],
])(
  'beside %i throttled sites and many spans, a seldom called site is throttled: %s',
  (crowd, estimated) => {
    const names = Array.from({ length: crowd }, (_, index) => `f${index}`);
    load(`
    ${names.map((name) => `function ${name}() { work(US); }`).join('\n')}
    function seldom() { work(2 * US); }
    /* @trace */ function step() { work(0.2); }
    for (let n = 0; n < 200; n++) { ${names.map((name) => `${name}();`).join('')} }
    for (let n = 0; n < 10_000; n++) { step(); if (n % 100 === 0) seldom(); }`);
    expect(row('seldom')).toMatchObject({ count: 100, estimated, self: near(200 * US, 0.01) });
    expectBalance(crowd * 200 * US + 2000 + 200 * US);
  },
);

test.each([2, 8, 16, 64])('a workload with a period of %i does not fool the sample', (period) => {
  load(`
    function f(n) { work(n % ${period} ? US : ${period + 1} * US / 4); }
    function main() { for (let n = 0; n < 128_000; n++) { f(n); work(US); } }
    main();`);
  const truth = (128 * (period - 1 + (period + 1) / 4)) / period;
  expect(row('f')).toMatchObject({ estimated: true, self: near(truth, 0.1) });
  expectBalance(truth + 128);
});

test.each([0, 0.1])(
  'nested tiny sites each get their own time, with a clock step of %f ms',
  (step) => {
    clock.step = step;
    load(`
    function leaf() { work(1.37 * US); }
    function branch() { leaf(); work(3.11 * US); leaf(); }
    function main() { for (let n = 0; n < 200_000; n++) { branch(); work(2.03 * US); } }
    main();`);
    expect(row('leaf')).toMatchObject({ count: 400_000, self: near(548, 0.1), estimated: true });
    expect(row('branch')).toMatchObject({ self: near(622, 0.1), total: near(1170, 0.1) });
    expectBalance(row('main').total);
  },
);

test('a slow callee keeps its nearest timed ancestor, and all its time', () => {
  const spans = listen();
  load(`
    function slow() { work(20); }
    function gateway(n) { work(US); if (n % 1000 === 999) slow(); }
    function main() { for (let n = 0; n < 20_000; n++) gateway(n); }
    main();`);
  const { id } = spans.find(({ name }) => name === 'main');
  expect(spans.filter(({ name }) => name === 'slow')).toMatchObject(
    Array(20).fill({ parentId: id }),
  );
  expect(row('slow')).toMatchObject({ total: near(400, 1e-6), estimated: false });
  expect(row('gateway').self).toEqual(near(20, 0.01));
  expect(nodesOfTree().map(({ path, estimated }) => [path, estimated])).toEqual([
    ['main', false],
    ['main > gateway', true],
    ['main > slow', false],
  ]);
  expectBalance(420);
});

test.each([0.1, 5])(
  'a site that turns to %f ms a call is timed again, and then throttled again',
  (cost) => {
    const loop = load(LOOP);
    loop(300_000, 0.05 * US);
    const spans = listen();
    loop(1000, cost);
    expect(spans.filter(({ name }) => name === 'tiny').length).toBeGreaterThan(800);
    expect(row('tiny').self).toEqual(near(15 + 1000 * cost, 0.15));
    spans.length = 0;
    loop(50_000, 0.05 * US);
    expect(spans.length).toBeLessThan(2000);
    expectBalance(17.5 + 1000 * cost);
  },
);

test('a site of which one call in 50 turns slow is found out', () => {
  load(`
    function mixed(n) { work(n > 50_000 && n % 50 === 0 ? 2 : 0.1 * US); }
    for (let n = 0; n < 100_000; n++) mixed(n);`);
  expect(row('mixed').self).toEqual(near(2008, 0.25));
});

test('one pause does not stand for the calls around it', () => {
  let pauses = 1;
  const isSample = (before) => clock.reads > before && pauses-- > 0;
  const f = load('module.exports = function f(cost) { work(cost()); };');
  measure('main', () => {
    for (let n = 0; n < 100_000; n++) {
      const before = clock.reads;
      f(() => (n > 50_000 && isSample(before) ? 30 : 0.1 * US));
      work(10 * US);
    }
  });
  expect(row('f').self).toBeLessThan(45);
  expectBalance(row('main').total);
});

test('callers pay for their own calls, also across awaits and inside spans opened by hand', async () => {
  await load(`
    function tiny(cost) { work(cost); }
    async function cheap() { for (let n = 0; n < 10; n++) { for (let k = 0; k < 2000; k++) tiny(US); await 0; } }
    function dear() { const span = start('hand'); for (let k = 0; k < 20_000; k++) tiny(5 * US); work(7); span.end(); }
    module.exports = cheap().then(dear);`);
  const self = (path) => nodesOfTree().find((node) => node.path === path).self;
  expect([self('cheap > tiny'), self('dear > tiny'), row('hand').self]).toEqual([
    near(20, 0.02),
    near(100, 0.02),
    near(7, 0.1),
  ]);
  expect(sum(summary(), 'self')).toBeCloseTo(127, 3);
});

test('counts are right whenever they are read, and reset() starts again', () => {
  const tiny = load('module.exports = function tiny() { work(US); };');
  measure('open', () => {
    for (let n = 1; n <= 5000; n++) {
      tiny();
      if (n % 97 === 0) expect(row('tiny')).toMatchObject({ count: n, self: near(n * US, 0.01) });
    }
  });
  expectBalance(5);
  for (let n = 0; n < 10; n++) tiny();
  reset();
  tiny();
  expect(summary()).toMatchObject([{ count: 1, estimated: false }]);
});

test('calls are not counted while tracing is off, or inside a listener', () => {
  const tiny = load('module.exports = function tiny(fails) { if (fails) throw 1; };');
  const calls = () => {
    for (let n = 0; n < 1000; n++) tiny();
    expect(() => tiny(true)).toThrow();
  };
  calls();
  configure({ enabled: false });
  calls();
  configure({ enabled: true });
  listen(calls);
  measure('heard', () => {});
  calls();
  expect(row('tiny')).toMatchObject({ count: 2002, errors: 2 });
});

test('recursion past the depth of the tree keeps its count and its time', () => {
  load(`
    /* @trace */ function deep(n) { n ? deep(n - 1) : fib(20); }
    function fib(n) { work(US); return n < 2 ? n : fib(n - 1) + fib(n - 2); }
    deep(80);`);
  expect(row('fib')).toMatchObject({ count: 21_891, self: near(21.891, 0.01), estimated: true });
  expect(sum(summary(), 'self')).toBeCloseTo(21.891, 3);
});

test('the spans of a throttled site say that they are a sample', () => {
  // The test files of one worker share a timeline.
  performance.clearMeasures();
  configure({ output: 'measure' });
  const spans = listen();
  load(LOOP)(40_000, US);
  const samples = spans.slice(128, -1);
  expect(samples.length).toBeGreaterThan(5);
  for (const sample of samples)
    expect(sample).toMatchObject({
      name: 'tiny (sampled)',
      props: { sampled: expect.any(String) },
      parentId: spans.at(-1).id,
      duration: near(US, 0.01),
    });
  expect(performance.getEntriesByName('tiny (sampled)')).toHaveLength(samples.length);
});

test('a hot async function keeps exact times, and gives spans for its slow and failed calls', async () => {
  const spans = listen();
  await load(`
    async function tiny(n) { await 0; work(n === 3000 ? 2 : US); if (n === 4000) throw n; }
    module.exports = (async () => { for (let n = 0; n < 5000; n++) try { await tiny(n); } catch {} })();`);
  expect(row('tiny')).toMatchObject({
    count: 5000,
    errors: 1,
    estimated: false,
    total: near(6.999, 1e-6),
  });
  const samples = spans.filter(({ name }) => name === 'tiny (sampled)');
  expect(spans.length).toBeLessThan(300);
  expect(samples.filter(({ duration, error }) => duration > 1 || error)).toHaveLength(2);
});

test('under await, a promise that a throttled site returns still counts its rejection', async () => {
  const find = load('module.exports = function find(value) { return value; };', {
    defaults: { await: true },
  });
  for (let n = 0; n < 5000; n++) find(n);
  for (let n = 0; n < 300; n++) await find(Promise.reject(n)).catch(() => {});
  expect(row('find')).toMatchObject({ count: 5300, errors: 300 });
});

test('sampling leaves Math.random alone', () => {
  const random = jest.spyOn(Math, 'random');
  const loop = load(LOOP);
  random.mockClear();
  loop(5000, US);
  expect([row('tiny').estimated, random.mock.calls.length]).toEqual([true, 0]);
});

test('without throttle, auto gives one hint, after a million calls', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  const loop = load(LOOP, { throttle: false });
  loop(999_999, 0);
  expect(warn).not.toHaveBeenCalled();
  loop(1000, 0);
  expect(warn.mock.calls).toEqual([['tracemark: %s', expect.stringContaining('throttle: true')]]);
  expect(row('tiny')).toMatchObject({ count: 1_000_999, estimated: false });
});

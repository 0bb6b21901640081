const { Session } = require('node:inspector');
const vm = require('node:vm');
const { Worker } = require('node:worker_threads');
const { buildSync } = require('esbuild');
const { JSDOM } = require('jsdom');
const { measure, summary } = require('tracemark');
const { COMPILERS } = require('../../support/compilers');
const { ROOT, createProject } = require('../../support/project');

const PROGRAM = `
  import { mark, reset, summary } from 'tracemark';
  /* @trace props=n */ function double(n) { return n * 2; }
  /* @trace */ async function later(n) { await null; return double(n); }
  reset();
  mark('begin');
  globalThis.outcome = later(21).then((value) =>
    JSON.stringify([value, summary().map(({ name, count, total }) => [name, count, total >= 0]).sort()]));
`;
const EXPECTED = JSON.stringify([
  42,
  [
    ['double', 1, true],
    ['later', 1, true],
  ],
]);

const bundle = buildSync({
  stdin: { contents: COMPILERS.Babel(PROGRAM).code, resolveDir: ROOT },
  bundle: true,
  write: false,
  logLevel: 'error',
}).outputFiles[0].text;

const broken = () => {
  throw new Error('not here');
};

test.each([
  ['no performance at all', {}],
  ['a performance with only now()', { performance: { now: () => 1 } }],
  ['a performance with no now()', { performance: {} }],
  ['a now() that gives nothing', { performance: { now() {} } }],
  [
    'a performance that throws',
    { performance: { now: broken, measure: broken, mark: broken, clearMeasures: broken } },
  ],
  [
    'a Date and a Math.random that must not be used',
    {
      performance,
      Date: class {
        static now = broken;
      },
      Math: Object.create(Math, { random: { value: broken } }),
    },
  ],
])('with %s, the function returns its value and the summary counts it', async (_, globals) => {
  expect(await vm.runInNewContext(`${bundle}; outcome`, globals)).toBe(EXPECTED);
});

test('in jsdom', async () => {
  const { window } = new JSDOM('', { runScripts: 'outside-only' });
  expect(await window.eval(`${bundle}; outcome`)).toBe(EXPECTED);
});

test('in jsdom, which has no User Timing, a call makes no error to catch', async () => {
  const { window } = new JSDOM('', { runScripts: 'outside-only' });
  const session = new Session();
  let thrown = 0;
  session.connect();
  session.on('Debugger.paused', () => (thrown++, session.post('Debugger.resume')));
  session.post('Debugger.enable');
  session.post('Debugger.setPauseOnExceptions', { state: 'all' });
  const outcome = await window.eval(`try { null.one } catch {} ${bundle}; outcome`);
  session.disconnect();
  expect([outcome, thrown]).toEqual([EXPECTED, 1]);
});

test.each([
  ['jsdom', false, { navigator: new JSDOM().window.navigator }],
  ["Node with a DOM's globals", false, { process, navigator: { userAgent: 'Chrome' } }],
  ['a browser', true, { navigator: { userAgent: 'Chrome' } }],
  ['Electron', true, { process: { versions: { node: '22', chrome: '140' } } }],
])('in %s, whether a plain measure gets the DevTools payload is %s', async (_, gets, globals) => {
  const details = {};
  const clock = { now: () => 1, measure: (name, { detail }) => (details[name] = !!detail) };
  await vm.runInNewContext(`${bundle}; outcome`, { location: {}, performance: clock, ...globals });
  expect(details.later).toBe(gets);
});

test('in the edge runtime of Next.js', async () => {
  const { EdgeRuntime } = require('next/dist/compiled/edge-runtime');
  expect(await new EdgeRuntime().evaluate(`${bundle}; outcome`)).toBe(EXPECTED);
});

test('in a worker', async () => {
  const worker = new Worker(
    `${bundle}; outcome.then((text) => require('worker_threads').parentPort.postMessage(text))`,
    { eval: true },
  );
  expect(
    await new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject)),
  ).toBe(EXPECTED);
});

test("with Jest's fake timers switched on and off, even in the middle of a call", () => {
  expect(measure('on', () => (jest.useFakeTimers(), 1))).toBe(1);
  measure('faked', () => jest.advanceTimersByTime(50));
  expect(jest.getTimerCount()).toBe(0);
  expect(measure('off', () => (jest.useRealTimers(), 2))).toBe(2);
  measure('real', () => {});
  const totals = Object.fromEntries(summary().map(({ name, total }) => [name, total]));
  expect(totals).toEqual({ on: expect.any(Number), faked: 50, off: 0, real: expect.any(Number) });
  expect(performance.getEntriesByName('real')).toHaveLength(1);
});

describe('in a process of its own', () => {
  const project = createProject();
  afterAll(project.remove);

  async function outputOf(files, flags = []) {
    const compiled = Object.entries(files).map(([filename, code]) => [
      filename,
      COMPILERS.Babel(code, { filename }).code,
    ]);
    project.write(Object.fromEntries(compiled));
    const { stdout, stderr } = await project.node([...flags, Object.keys(files)[0]]);
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  }

  test('the ESM and CommonJS copies share one state', async () => {
    const rows = await outputOf({
      'main.mjs': `import { summary } from 'tracemark'; import f from './f.cjs'; f(); console.log(JSON.stringify(summary()));`,
      'f.cjs': 'module.exports = /* @trace f */ () => {};',
    });
    expect(rows).toMatchObject([{ name: 'f', count: 1 }]);
  });

  test.each([
    'Object.preventExtensions(globalThis)',
    '[globalThis, Symbol, console].forEach(Object.freeze)',
  ])('they share it after %s too', async (harden) => {
    const rows = await outputOf({
      'main.cjs': `${harden};
        require('./f.cjs')();
        const marky = require('tracemark/marky');
        marky.mark('m'), marky.stop('m');
        import('tracemark').then((t) => console.log(JSON.stringify([t, require('tracemark')].map((copy) => copy.summary().length))));`,
      'f.cjs': 'module.exports = /* @trace f */ () => {};',
    });
    expect(rows).toEqual([2, 2]);
  });

  test('a hoisted function is traced before even the runtime has been evaluated', async () => {
    const rows = await outputOf({
      'barrel.mjs': `import './early.mjs'; export { f } from './late.mjs';`,
      'early.mjs': `import { f } from './barrel.mjs'; f({ id: 1 }); import('tracemark').then((t) => console.log(JSON.stringify(t.summary())));`,
      'late.mjs': '/* @trace f props=user.id */ export function f(user) { return user; }',
    });
    expect(rows).toMatchObject([
      { name: 'f', count: 1, total: expect.any(Number), p50: expect.any(Number) },
    ]);
  });

  test('a stubbed clock that is itself traced does not recurse', async () => {
    const value = await outputOf({
      'main.cjs': `performance.now = /* @trace */ () => 5; console.log((/* @trace */ () => 1)());`,
    });
    expect(value).toBe(1);
  });

  test('an uncompiled measure() hides no rejection, and adds none', async () => {
    const unhandled = await outputOf({
      'main.cjs': `
        const { measure } = require('tracemark'), seen = [];
        process.on('unhandledRejection', (reason) => seen.push(reason)).on('exit', () => console.log(JSON.stringify(seen)));
        const rejects = (reason) => async () => { throw reason; };
        measure('a', rejects('ignored'));
        measure('b', rejects('handled')).catch(() => {});`,
    });
    expect(unhandled).toEqual(['ignored']);
  });

  test.each([
    ['ten million calls', 10_000_000, `/* @trace */ function f() {}`],
    [
      'ten million calls under one parent',
      10_000_000,
      `/* @trace sample=0.01 */ function f() {}`,
      true,
    ],
    ['a million distinct names', 1_000_000, '/* @trace "call ${n}" */ function f(n) {}'],
    [
      'a million distinct manual names',
      1_000_000,
      `const f = (n) => require('tracemark').measure('call ' + n, () => {});`,
    ],
  ])('memory is flat over %s', async (_, calls, definition, underParent = false) => {
    const { growth, entries, theirs } = await outputOf(
      {
        'main.cjs': `${definition}
          performance.measure('theirs');
          const heapAfter = (from, to) => { while (from < to) f(from++); gc(); return process.memoryUsage().heapUsed; };
          ${underParent ? '/* @trace */' : ''} function main() { return -heapAfter(0, 100_000) + heapAfter(100_000, ${calls}); }
          const growth = main();
          const { length: entries } = performance.getEntriesByType('measure');
          console.log(JSON.stringify({ growth, entries, theirs: performance.getEntriesByName('theirs').length }));`,
      },
      ['--expose-gc'],
    );
    expect(growth).toBeLessThan(5e6);
    expect(entries).toBeLessThanOrEqual(10_001);
    expect(theirs).toBe(1);
  });

  test('no argument, result or error is held, nor an endless chain of calls', async () => {
    const { alive, growth } = await outputOf(
      {
        'main.cjs': `
          const refs = [], watched = () => (refs.push(new WeakRef({})), refs.at(-1).deref());
          /* @trace props=value */ function echo(value) { return value; }
          /* @trace */ async function rejects(value) { throw value; }
          const heap = () => (gc(), process.memoryUsage().heapUsed);
          let before;
          /* @trace */ async function poll(n) {
            await null;
            if (n === 20_000) before = heap();
            if (n < 200_000) poll(n + 1);
            else setTimeout(report, 0, heap() - before);
          }
          const report = (growth) => console.log(JSON.stringify({ growth, alive: (gc(), refs.filter((ref) => ref.deref()).length) }));
          echo(watched());
          require('tracemark').measure('m', watched, { props: { value: watched() } });
          rejects(watched()).catch(() => void poll(0));`,
      },
      ['--expose-gc'],
    );
    expect(alive).toBe(0);
    expect(growth).toBeLessThan(5e6);
  });
});

const { format } = require('node:util');
const { configure, measure, report, start, subscribe, summary } = require('tracemark');
const marky = require('tracemark/marky');
const { gate, nextTask, useRuntime } = require('../harness');

const { load, row, span, spans, work } = useRuntime();
const noop = () => {};

describe('measure', () => {
  test('returns and throws what its function does', () => {
    const error = new Error('boom');
    expect(measure('returns', () => error)).toBe(error);
    expect(() =>
      measure('throws', () => {
        throw error;
      }),
    ).toThrow(error);
    expect(spans.map(({ error }) => error)).toEqual([false, true]);
  });

  test('times an async function until it settles', async () => {
    const wait = gate();
    const result = measure('load', async () => (work(1), wait));
    work(20);
    wait.reject(new Error('late'));
    await expect(result).rejects.toThrow('late');
    expect(spans).toMatchObject([{ duration: 21, busy: 1, error: true }]);
  });

  test('adds no tick once the plugin has compiled its async callback', async () => {
    const order = [];
    const { measured, bare } = load(`
      const { measure } = require('tracemark');
      exports.measured = () => measure('load', async () => { await null; work(3); });
      exports.bare = async () => { await null; };
    `);
    measured().then(() => order.push('measured'));
    bare().then(() => order.push('bare'));
    await nextTask();
    expect([order, span('load').busy]).toEqual([['measured', 'bare'], 3]);
  });

  test('warns once of a plain function that returns a promise, unless told to await it', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const wait = gate();
    for (const options of [undefined, undefined, { await: true }])
      expect(measure('fetch', () => wait, options)).toBe(wait);
    work(20);
    wait.resolve();
    await nextTask();
    expect([spans.map(({ duration }) => duration), warn.mock.calls.length]).toEqual([
      [0, 0, 20],
      1,
    ]);
  });

  test("an async generator's self is its own work and waits, not its consumer's", async () => {
    const sleep = (milliseconds) => nextTask().then(() => work(milliseconds));
    const values = measure('g', async function* () {
      yield 1;
      await sleep(5);
      yield 2;
    });
    for await (const value of values) await sleep(100 * value);
    expect(row('g')).toMatchObject({ total: 305, self: 5 });
  });

  test('says what it takes when given no function, and records nothing', () => {
    expect(() => measure('load', Promise.resolve())).toThrow(
      'measure() takes a name, then a function',
    );
    expect(spans).toEqual([]);
  });

  test('survives options that cannot be read', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    for (const options of [
      proxy,
      null,
      5,
      { props: proxy },
      { props: 'text' },
      { min: 'x', sample: NaN, color: {} },
    ]) {
      expect(measure('odd', () => 'value', options)).toBe('value');
    }
    expect(performance.getEntriesByName('odd')).toHaveLength(6);
  });

  test('caps names, values and the number of props', () => {
    const props = Object.fromEntries(
      Array.from({ length: 40 }, (_, index) => [`p${index}`, '🛒'.repeat(1e6)]),
    );
    measure('n'.repeat(1000), noop, { props: { big: 10n ** 300n, ...props } });
    expect(spans[0].name).toBe(`${'n'.repeat(199)}…`);
    expect(Object.keys(spans[0].props)).toHaveLength(32);
    expect(spans[0].props).toMatchObject({ big: '[bigint]', p0: `${'🛒'.repeat(99)}…` });
  });
});

describe('start', () => {
  test('spans of one name overlap, and a second end() does nothing', () => {
    const first = start('job');
    work(1);
    const second = start('job');
    work(2);
    first.end();
    work(4);
    second.end();
    first.end();
    expect(spans.map(({ duration }) => duration)).toEqual([3, 6]);
  });

  test('its parent is the call that it began in', () => {
    measure('outer', () => start('job')).end();
    expect(span('job').parentId).toBe(span('outer').id);
  });
});

describe.each([
  ['start', (name) => start(name).end],
  ['marky', (name) => (marky.mark(name), () => marky.stop(name))],
])('time inside a span of %s is counted once', (_, open) => {
  const selves = () => Object.fromEntries(summary().map(({ name, self }) => [name, self]));
  // marky's measures are on the real clock, which Node does not read through `performance.now`.
  beforeEach(() => {
    const marks = {};
    jest.spyOn(performance, 'mark').mockImplementation((name) => (marks[name] = performance.now()));
    jest.spyOn(performance, 'measure').mockImplementation((_, from, to) => ({
      startTime: marks[from],
      duration: marks[to] - marks[from],
    }));
  });
  function nest() {
    const endOuter = open('outer');
    work(50);
    const endInner = open('inner');
    work(7);
    measure('call', () => work(20));
    endInner();
    endOuter();
  }

  test('in a traced call', () => {
    measure('around', () => (work(1), nest()));
    expect(selves()).toEqual({ around: 1, outer: 50, inner: 7, call: 20 });
  });

  test('outside any', () => {
    nest();
    expect(selves()).toEqual({ outer: 50, inner: 7, call: 20 });
  });

  test('across a wait of the call around it', async () => {
    await load(`module.exports = /* @trace around */ async (open, sleep) => {
      const end = open('upload');
      await sleep();
      end();
    };`)(open, () => nextTask().then(() => work(50)));
    expect(selves()).toEqual({ around: 0, upload: 50 });
  });

  test('and traced work that merely overlaps its wait takes nothing off it', async () => {
    const end = open('upload');
    await nextTask();
    measure('other', () => work(50));
    end();
    expect(selves()).toEqual({ upload: 50, other: 50 });
  });
});

describe('subscribe', () => {
  test('a listener that throws or rejects harms neither the call nor other listeners', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const later = jest.fn();
    const stops = [
      () => {
        throw new Error('sync');
      },
      () => Promise.reject(new Error('async')),
      later,
    ].map(subscribe);
    expect([measure('a', () => 1), measure('b', () => 2)]).toEqual([1, 2]);
    await nextTask();
    stops.forEach((stop) => stop());
    expect([later.mock.calls.length, warn.mock.calls.length]).toEqual([2, 2]);
  });

  test('a listener gets the spans between its start and its stop, also inside a traced call', () => {
    const seen = [];
    measure('outer', () => {
      measure('before', noop);
      const stop = subscribe(({ name }) => seen.push(name));
      measure('during', noop);
      stop();
      measure('after', noop);
    });
    expect(seen).toEqual(['during']);
  });
});

test('controls in a name or an option are escaped in all that is printed or thrown', () => {
  const name = 'a\u009b2J\u202eb\u200f\u007f';
  const printed = [];
  for (const level of ['log', 'warn']) {
    jest.spyOn(console, level).mockImplementation((...parts) => printed.push(format(...parts)));
  }
  measure(name, () => Promise.resolve());
  report();
  report({ tree: true });
  for (const settings of [{ [name]: 1 }, { output: name }, { output: Symbol(name) }]) {
    try {
      configure(settings);
    } catch ({ message }) {
      printed.push(message);
    }
  }
  expect(printed).toEqual(
    Array(6).fill(expect.stringContaining('a\\u009b2J\\u202eb\\u200f\\u007f')),
  );
  expect(printed.join()).not.toMatch(/[\u007f-\u009f\u200f\u202e]/);
});

test.each([
  [{ ouput: 'none' }, /no option "ouput".*enabled, output, marks, limit/],
  [
    { enabled: false, output: 'console' },
    /output to be "measure", "timestamp" or "none", not "console"/,
  ],
  [{ limit: -1 }, /limit to be a number, 0 or more, not -1/],
  ['none', /an object/],
])('configure(%j) throws, and changes nothing', (settings, message) => {
  expect(() => configure(settings)).toThrow(message);
  measure('still on', noop);
  expect(spans).toHaveLength(1);
});

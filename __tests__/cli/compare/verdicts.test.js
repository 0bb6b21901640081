// What is called a change, on made-up runs whose causes are known.
const { createNoise, load, row, runOf, times } = require('./traces');

const { compareSides } = load('cli/compare/comparison.ts');
const { fails } = load('cli/compare/model.ts');

let noise;
beforeEach(() => (noise = createNoise(7)));

const compare = (...sides) => compareSides(sides.map((runs) => ({ path: '', runs, skipped: [] })));
const changed = ({ times }) =>
  Object.fromEntries(
    times
      .filter(({ verdict }) => /slower|faster/.test(verdict))
      .map(({ name, verdict }) => [name, verdict]),
  );
const timeOf = ({ times }, name) => times.find((time) => time.name === name);

/** `sites` functions and a wait. `machine` slows all but the wait, and `code(index)` one function. */
function side({
  runs = 10,
  sites = 30,
  machine = 1,
  code = () => 1,
  spread = 0.03,
  yardstick = true,
  began = () => 0,
} = {}) {
  return times(runs, (run) => {
    const speed = machine * noise(0.1);
    const rows = times(sites, (index) =>
      row(`f${index}`, { self: 10 * speed * code(index) * noise(spread) }),
    );
    const series = yardstick ? { began: began(run), yardstick: speed * noise(0.04) } : undefined;
    return runOf([...rows, row('wait', { self: 20 * noise(0.01), busy: 0.1 })], { series });
  });
}
const first = (factor) => (index) => (index ? 1 : factor);

describe('on a machine that drifts', () => {
  test('the same code seldom fails, however many rows it has', () => {
    const alarms = times(60, () =>
      fails(compare(side({ spread: 0.15 }), side({ spread: 0.15, machine: noise(0.2) })), 'time'),
    );
    expect(alarms.filter(Boolean).length).toBeLessThanOrEqual(3);
  });

  test.each([0.7, 1, 1.4])(
    'one slower function is found alone, at %d times the time',
    (machine) => {
      const comparison = compare(
        side({ runs: 20 }),
        side({ runs: 20, machine, code: first(1.25) }),
      );
      expect(changed(comparison)).toEqual({ f0: 'slower' });
      expect(timeOf(comparison, 'f0').change).toBeCloseTo(0.25, 1);
      expect(comparison.shift?.cause).toBe(machine === 1 ? undefined : 'machine');
      expect([undefined, 'count', 'time'].map((gate) => fails(comparison, gate))).toEqual([
        false,
        false,
        true,
      ]);
    },
  );

  test('code that is slower all over fails, as the yardstick is not', () => {
    const comparison = compare(side(), side({ code: () => 1.4 }));
    expect([comparison.shift.cause, fails(comparison, 'time')]).toEqual(['code', true]);
    expect(changed(comparison)).toMatchObject({ f0: 'slower', f29: 'slower' });
    expect(changed(comparison).wait).toBeUndefined();
  });

  test.each([
    [1.3, 'unknown', false],
    [2, 'code', true],
  ])('with no yardstick, %d times as long all over is put down to: %s', (factor, cause, failed) => {
    const comparison = compare(
      side({ yardstick: false }),
      side({ yardstick: false, code: () => factor }),
    );
    expect([comparison.shift.cause, fails(comparison, 'time')]).toEqual([cause, failed]);
    expect(timeOf(comparison, 'f0').verdict).toBe(failed ? 'slower' : 'shared');
  });

  test('a large shift that may be chance is told all the same', () => {
    const runs = (factor) =>
      [0.5, 0.7, 1, 1.4, 2].flatMap((machine) =>
        side({ runs: 1, machine: machine * factor, yardstick: false }),
      );
    expect(compare(runs(1), runs(1.6)).shift.cause).toBe('unknown');
  });

  test('sides that were run in turns need no yardstick to agree', () => {
    const comparison = compare(
      side({ began: (run) => 2 * run }),
      side({ began: (run) => 2 * run + 1, machine: 1.3 }),
    );
    expect(comparison).toMatchObject({ inTurns: true, shift: { cause: 'code' } });
  });

  test.each([true, false])(
    'when most code gets faster, the rest is not slower (yardstick: %s)',
    (yardstick) => {
      const comparison = compare(
        side({ yardstick }),
        side({ yardstick, code: (index) => (index < 5 ? 1 : 0.75) }),
      );
      expect(fails(comparison, 'time')).toBe(false);
    },
  );

  test.each([1, 2, 3])('a program of %d functions is judged too', (sites) => {
    expect(changed(compare(side({ sites }), side({ sites, code: first(1.4) }))).f0).toBe('slower');
    expect(changed(compare(side({ sites }), side({ sites, machine: 1.4 })))).toEqual({});
  });
});

test('a change that is sure but small is none, nor is a large one of a tiny function', () => {
  const make = (factor, tiny) =>
    times(30, () =>
      runOf([
        row('a', { self: 100 * factor * noise(0.001) }),
        row('b', { self: 100 }),
        row('tiny', { self: tiny }),
      ]),
    );
  expect(changed(compare(make(1, 0.1), make(1.06, 0.5)))).toEqual({});
});

test('it says how many runs it needs, and with those it can tell', () => {
  const make = (runs) =>
    compare(side({ runs, spread: 0.25 }), side({ runs, spread: 0.25, code: first(1.25) }));
  expect(make(3)).toMatchObject({ runsNeeded: 5 });
  expect(changed(compare(side({ runs: 4 }), side({ runs: 4, code: first(9) })))).toEqual({});
  const { verdict, runsNeeded } = timeOf(make(10), 'f0');
  expect([verdict, runsNeeded > 10]).toEqual(['unsure', true]);
  expect(changed(make(2 * runsNeeded))).toEqual({ f0: 'slower' });
});

test('time without the CPU is no change, and hides none', () => {
  const make = (self, spread) =>
    times(10, () => {
      const time = 30 * noise(1) * spread;
      return runOf([row('a', { self: self * noise(0.02) + time }), row('b')], {
        holdUps: [{ ...row('a'), time }],
      });
    });
  expect(changed(compare(make(10, 0.01), make(10, 1)))).toEqual({});
  const slower = compare(make(10, 1), make(12.5, 1));
  expect(slower.shift).toBeUndefined();
  expect(timeOf(slower, 'a')).toMatchObject({
    verdict: 'slower',
    lessHoldUps: true,
  });
});

test('a busier machine is not slower code, though the yardstick misses it', () => {
  // Each function also waits longer for the compiler, which no hold-up shows.
  const make = (load) =>
    times(10, () => {
      const rows = times(20, (at) => row(`f${at}`, { self: 2 * load ** 1.4 * noise(0.05) }));
      const holdUps = rows.map((site) => ({ ...site, time: site.self * (1 - 1 / load) }));
      return runOf(rows, { holdUps, series: { began: 0, yardstick: noise(0.03) } });
    });
  const comparison = compare(make(1.1), make(2.5));
  expect([comparison.shift.cause, fails(comparison, 'time')]).toEqual(['unknown', false]);
});

describe('counts', () => {
  const counted = (counts, rest) => counts.map((count) => runOf([row('query', { count })], rest));

  test('one call more fails, from one run a side', () => {
    const comparison = compare(counted([1000]), counted([1001]));
    expect(comparison.counts).toMatchObject([{ verdict: 'more', noisy: false }]);
    expect([fails(comparison, 'count'), fails(comparison, 'time')]).toEqual([true, true]);
  });

  test.each([
    [[3, 5, 4, 3, 5, 4], [4, 5, 3, 6, 5, 5], 'unsure'],
    [[1, 1, 1, 1, 1], [1, 1, 1, 1, 2], 'unsure'],
    [[3, 5], [30, 31], 'unsure'],
    [[3, 5, 4, 3, 5], [30, 31, 29, 30, 33], 'more'],
    [[100, 101, 100, 101, 100], [103, 104, 103, 104, 103], undefined],
  ])('that vary are tested like times: %j to %j is %s', (before, after, verdict) => {
    expect(compare(counted(before), counted(after)).counts[0]?.verdict).toBe(verdict);
  });

  test('a side that lost calls cannot make the other look worse', () => {
    const cut = { incomplete: ['app.js (pid 1)'] };
    expect(compare(counted([2], cut), counted([5])).counts[0].verdict).toBe('unsure');
    expect(compare(counted([2]), counted([5], cut)).counts[0].verdict).toBe('more');
  });

  test('errors count, and so do calls that were still open', () => {
    const after = runOf([row('a', { count: 2, errors: 1 })], {
      unfinished: [{ name: 'a', file: 'src/a.js', line: 1, count: 1 }],
    });
    expect(compare([runOf([row('a', { count: 3 })])], [after]).counts).toMatchObject([
      { figure: 'errors', verdict: 'more' },
    ]);
  });

  test('one long query in place of fifty short ones is no regression', () => {
    const make = (count, self) =>
      times(10, () => runOf([row('query', { count, self: self * noise(0.02) }), row('b')]));
    const comparison = compare(make(50, 50), make(1, 5));
    expect([changed(comparison).query, fails(comparison, 'time')]).toEqual(['faster', false]);
  });
});

describe('sites', () => {
  const ofRows = (before, after) => compare([runOf(before)], [runOf(after)]);
  const UNCHANGED = { counts: [], added: [], removed: [] };

  test('of one name in one file are added up, whatever their order', () => {
    const twins = (a, b) => [row('get', { count: a, line: 1 }), row('get', { count: b, line: 9 })];
    expect(ofRows(twins(1, 5), twins(5, 1))).toMatchObject(UNCHANGED);
    expect(ofRows(twins(1, 5), twins(2, 5)).counts).toMatchObject([
      { sites: 2, after: { median: 7 } },
    ]);
  });

  test.each([
    ['base/src', 'head/src'],
    ['/home/a/app/src', 'src'],
    ['..\\old\\src', 'C:/new/src'],
  ])('in %s are those in %s', (before, after) => {
    const rows = (root) =>
      ['x', 'y'].map((folder, at) =>
        row('load', { file: `${root}/${folder}/index.js`, count: at + 1 }),
      );
    expect(ofRows(rows(before), rows(after).reverse())).toMatchObject({ ...UNCHANGED, matched: 2 });
  });

  test('of one name in different files stay apart', () => {
    expect(ofRows([row('load')], [row('load', { file: 'src/b.js' })])).toMatchObject({
      added: [{ file: 'src/b.js' }],
      removed: [{ file: 'src/a.js' }],
    });
  });

  test('a caller is not slower for a callee that is no longer traced', () => {
    const comparison = compare(
      times(10, () =>
        runOf([row('outer', { self: 5 * noise(0.02), total: 20 }), row('inner', { self: 15 })]),
      ),
      times(10, () => runOf([row('outer', { self: 20 * noise(0.02) })])),
    );
    expect(changed(comparison)).toEqual({});
  });

  test('a slow new one that nothing traced calls shows in the whole', () => {
    const comparison = compare(
      times(10, () => runOf([row('a')])),
      times(10, () => runOf([row('a'), row('new')])),
    );
    expect(changed(comparison)).toEqual({ '(all traced time)': 'slower' });
  });
});

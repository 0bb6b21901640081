const { format, stripVTControlCharacters } = require('node:util');
const { measure, report } = require('tracemark');
const { gate, nextTask, useRuntime } = require('../harness');

const { load, row, work } = useRuntime();

/** What report() prints on a pipe, or on the terminal that is described. */
function printed(options, { env = {}, ...terminal } = {}) {
  const log = jest.spyOn(console, 'log').mockImplementation();
  jest.replaceProperty(process, 'env', env);
  const { isTTY, columns } = process.stdout;
  Object.assign(process.stdout, { isTTY: false, columns: undefined }, terminal);
  try {
    report(options);
  } finally {
    Object.assign(process.stdout, { isTTY, columns });
  }
  return format(...log.mock.lastCall).split('\n');
}

const namesIn = (lines) => lines.slice(1).map((line) => line.replace(/^.*?\d% {2}/, ''));
const spend = (times) =>
  Object.entries(times).forEach(([name, time]) => measure(name, () => work(time)));

test('report() prints a table, with the share of each row', () => {
  load(`/* @trace */ function load() { work(1234.5); } load();`);
  measure('quick', () => work(0.25));
  expect(printed()).toEqual([
    'count  errors  total ms  self ms   mean    p50    p95    p99    max  share       name',
    '    1       0      1235     1235   1235   1235   1235   1235   1235  █████ 100%  load  input.cjs:1',
    '    1       0     0.250    0.250  0.250  0.250  0.250  0.250  0.250          0%  quick',
  ]);
});

describe('the tree', () => {
  beforeEach(() => {
    const shared = (time) => measure('shared', () => work(time));
    measure('a', () => [shared(1), shared(2), work(1), measure('rare', () => work(1))]);
    measure('b', () => shared(15));
  });

  test('prints a site once under each caller', () => {
    expect(printed({ tree: true })).toEqual([
      'count  total ms  self ms  share       name',
      '    1     15.00    0.000  ███▊   75%  b',
      '    1     15.00    15.00  ███▊   75%    shared',
      '    1      5.00     1.00  █▎     25%  a',
      '    2      3.00     3.00  ▊      15%    shared',
      '    1      1.00     1.00  ▎       5%    rare',
    ]);
  });

  test.each([
    [{ top: 3 }, ['b', '  shared', 'a', '… and 2 more rows.']],
    [{ min: 2 }, ['b', '  shared', 'a', '  shared', '… and 1 more row.']],
    [{ filter: 'rare' }, ['a', '  rare', '… and 3 more rows.']],
  ])('with %j keeps the callers of what it shows', (options, names) => {
    expect(namesIn(printed({ tree: true, ...options }))).toEqual(names);
  });
});

test.each([
  [{ top: 2 }, ['load', 'save', '… and 2 more rows, with 20% of the time.']],
  [{ min: 15 }, ['load', 'save', 'Sort', '… and 1 more row, with 5% of the time.']],
  [{ filter: 'a' }, ['load', 'save', '… and 2 more rows, with 20% of the time.']],
  [{ filter: /^s/gi, top: 9 }, ['save', 'Sort', 'sum', '… and 1 more row, with 50% of the time.']],
  [{ filter: 'none' }, ['… and 4 more rows, with 100% of the time.']],
])('with %o, the last line counts what is left out', (options, names) => {
  spend({ sum: 5, load: 50, save: 30, Sort: 15 });
  expect(namesIn(printed(options))).toEqual(names);
});

test('a filter also looks at the file', () => {
  load(`/* @trace */ function load() {} load();`);
  spend({ other: 1 });
  expect(namesIn(printed({ filter: 'input.c' }))[0]).toBe('load  input.cjs:1');
});

test('callers do not crowd the slow function out of the top', () => {
  const down = (n) =>
    n ? measure(`caller ${n}`, () => [work(1), down(n - 1)]) : spend({ slow: 20 });
  down(30);
  expect(namesIn(printed({ top: 5 })).slice(3)).toEqual([
    'caller 27',
    'slow',
    expect.stringContaining('26 more rows'),
  ]);
});

test.each([{ top: -1 }, { top: '5' }, { min: NaN }, { filter: 5 }])('%o is refused', (options) => {
  expect(() => report(options)).toThrow(`tracemark: report() needs ${Object.keys(options)} to be`);
});

test('it still serves as a listener', () => {
  spend({ load: 1 });
  for (const argument of [0, null, new Event('click')])
    expect(namesIn(printed(argument))).toEqual(['load']);
});

test('a wait adds `busy`, and a returned promise a mark with its footnote', async () => {
  const wait = gate();
  load(
    `/* @trace */ class Api { plain() { return wait; } async waits() { await wait; } } new Api().plain(); new Api().waits();`,
    { wait },
  );
  work(10);
  wait.resolve();
  await nextTask();
  const [head, waits, plain, footnote] = printed();
  expect(head).toContain('self ms  busy ms');
  expect([waits.includes('+'), plain]).toEqual([
    false,
    expect.stringMatching(/ 0\.000\+ .* Api\.plain/),
  ]);
  expect(footnote).toMatch(
    /^\+ was timed only until it returned a promise.*defaults: { await: true }/,
  );
  expect(printed({ tree: true }).slice(2)).toEqual([expect.stringContaining('0.000+'), footnote]);
});

test.each([50, 60, 80, 120])('the table and the tree fit %d columns', (columns) => {
  load(`/* @trace */ function ${'long'.repeat(9)}() { work(1234); } ${'long'.repeat(9)}();`);
  const down = (n) => n && measure('界'.repeat(n), () => down(n - 1));
  down(50);
  for (const tree of [false, true]) {
    const lines = printed({ tree, top: 45 }, { isTTY: true, columns }).map(
      stripVTControlCharacters,
    );
    const widths = lines.map((line) => line.replaceAll('界', '..').length);
    expect(Math.max(...widths)).toBeLessThanOrEqual(columns);
    expect(lines[1]).toMatch(/^ +1 .*1234 .*100% {2}longlon/);
  }
});

test('colour is for a terminal alone, and not under NO_COLOR', () => {
  spend({ load: 1 });
  const colored = printed({}, { isTTY: true });
  expect(colored[1]).toContain('\u001b[31m');
  expect(printed()).toEqual(colored.map(stripVTControlCharacters));
  expect(printed({}, { isTTY: true, env: { NO_COLOR: '1' } })).toEqual(printed());
});

test('the tree says where its depth limit cut it, and the summary has every call', () => {
  const down = (n) => n && measure('down', () => down(n - 1));
  down(100);
  const lines = printed({ tree: true });
  expect([lines.length, lines.at(-1).trim(), row('down').count]).toEqual([
    66,
    '(more calls, past the limits of the tree)',
    100,
  ]);
});

test('report() shows terminal escapes and format codes as text', () => {
  measure('%c%s\n\u001b[2J\u202e', () => {});
  expect(printed()[1]).toMatch(/ %c%s\\u000a\\u001b\[2J\\u202e$/);
});

test('report() says so when there is nothing to show', () => {
  expect(printed()).toEqual(['tracemark: no spans have finished.']);
});

const { configure, mark, measure, reset, start } = require('tracemark');
const { useRuntime } = require('../harness');

const { row, spans, work } = useRuntime();
const entries = (type = 'measure') => performance.getEntriesByType(type);
const names = (type) => entries(type).map(({ name }) => name);
const noop = () => {};

test('a call becomes one measure with the DevTools payload', () => {
  const options = {
    track: 'Data',
    group: 'App',
    color: 'secondary',
    tooltip: 'tip',
    props: { page: 2 },
  };
  measure('load', () => work(5), options);
  expect(entries().map((entry) => entry.toJSON())).toEqual([
    {
      name: 'load',
      entryType: 'measure',
      startTime: 1000,
      duration: 5,
      detail: {
        devtools: {
          dataType: 'track-entry',
          track: 'Data',
          trackGroup: 'App',
          color: 'secondary',
          tooltipText: 'tip',
          properties: [['page', '2']],
        },
      },
    },
  ]);
  expect(entries('mark')).toEqual([]);
});

test('entries are written when the outermost call returns', () => {
  measure('outer', () => {
    measure('inner', noop);
    expect(names()).toEqual([]);
  });
  expect(names().sort()).toEqual(['inner', 'outer']);
});

test('marks: true adds a mark at each end', () => {
  configure({ marks: true });
  measure('load', () => work(5));
  expect(entries('mark').map(({ name, startTime }) => [name, startTime])).toEqual([
    ['start load', 1000],
    ['end load', 1005],
  ]);
});

test('"timestamp" calls console.timeStamp with six arguments, and writes no entry', () => {
  // Jest's console has none.
  const timeStamp = (console.timeStamp = jest.fn());
  configure({ output: 'timestamp' });
  measure('load', () => work(5), { track: 'Data' });
  mark('ready');
  expect(timeStamp.mock.calls).toEqual([
    ['load', 1000, 1005, 'Data', 'tracemark', 'primary'],
    ['ready'],
  ]);
  expect([names(), names('mark')]).toEqual([[], []]);
});

test('"none" writes nothing, and still counts and notifies', () => {
  configure({ output: 'none' });
  measure('load', noop);
  mark('ready');
  expect([names(), names('mark'), row('load').count, spans.length]).toEqual([[], [], 1, 1]);
});

test('mark() writes a DevTools marker', () => {
  mark('ready', { color: 'tertiary', props: { items: 3 } });
  expect(entries('mark')[0].detail.devtools).toMatchObject({
    dataType: 'marker',
    color: 'tertiary',
    properties: [['items', '3']],
  });
});

test('min keeps short calls off the timeline, and all count', () => {
  for (const time of [1, 5, 9]) measure('load', () => work(time), { min: 5 });
  expect([entries().map(({ duration }) => duration), row('load').count]).toEqual([[5, 9], 3]);
});

test.each([
  [0.1, 100],
  [0.29, 290],
  [0.5, 500],
  [0.999, 999],
  [0, 0],
  [1, 1000],
])('sample %d draws %i calls of 1,000', (sample, drawn) => {
  for (let call = 0; call < 1000; call++) measure('load', noop, { sample });
  expect([entries().length, row('load').count]).toEqual([drawn, 1000]);
});

test.each([0, 1, 50])(
  "with limit %i, observers get every entry and other code's entries stay",
  (limit) => {
    const observer = new PerformanceObserver(noop);
    performance.measure('theirs');
    performance.mark('their mark');
    observer.observe({ type: 'measure' });
    configure({ limit, marks: true });
    for (let call = 0; call < 200; call++) {
      measure(`call ${call % 70}`, noop);
      expect(entries().length + entries('mark').length - 2).toBeLessThanOrEqual(limit);
    }
    expect(observer.takeRecords()).toHaveLength(200);
    observer.disconnect();
    expect([...names(), ...names('mark')]).toEqual(
      expect.arrayContaining(['theirs', 'their mark']),
    );
  },
);

test('lowering the limit takes effect at once', () => {
  for (let call = 0; call < 5; call++) measure('load', noop);
  configure({ limit: 2 });
  expect(names()).toEqual([]);
});

test("reset() clears tracemark's entries alone", () => {
  performance.measure('theirs');
  measure('ours', noop);
  mark('our mark');
  reset();
  expect([names(), names('mark'), row('ours')]).toEqual([['theirs'], [], undefined]);
});

test('a clock that runs backwards gives no negative or reversed time', () => {
  const open = start('manual');
  measure('load', () => work(-5000));
  open.end();
  measure('before the origin', () => work(1));
  expect(spans.map(({ duration }) => duration)).toEqual([0, 0, 1]);
  expect(entries()).toHaveLength(3);
  expect(entries().every(({ startTime, duration }) => startTime >= 0 && duration >= 0)).toBe(true);
});

test.each(['__proto__', 'constructor', 'navigationStart', 'nodeStart', '"%c\n\u001b[2J', ''])(
  'the name %j stays text',
  (name) => {
    measure(name, noop, { props: { [name]: name } });
    mark(name);
    expect(row(name).count).toBe(1);
    expect(Object.entries(spans[0].props)).toEqual([[name, name]]);
    expect([...names(), ...names('mark')]).toEqual([name, name]);
  },
);

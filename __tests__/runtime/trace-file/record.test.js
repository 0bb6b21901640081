const { setTimeout: sleep } = require('node:timers/promises');
const fc = require('fast-check');
const { configure, measure, record, reset, start } = require('tracemark');
const { enter, exit, resume, site, suspend } = require('tracemark/internal');
const { findEntry, listTracks, parseTrace } = require('../../support/devtools.js');
const { expectTrueNesting } = require('../../support/web/nesting.js');

const slices = (trace) => trace.traceEvents.filter(({ ph }) => ph === 'X');
const names = (trace) => slices(trace).map(({ name }) => name);

beforeEach(() => configure({ output: 'none' }));
afterEach(() => {
  jest.restoreAllMocks();
  reset();
});

test("DevTools' engine finds the tracks, with every option, in the file", async () => {
  const recording = record();
  const options = { track: 'Data', group: 'Shop', color: 'tertiary', tooltip: 'One row' };
  await measure('load', () => sleep(20), { ...options, props: { id: 7 }, await: true });
  measure('outer', () => measure('__proto__ "\n%c', () => {}));
  expect(() => measure('broken', () => JSON.parse('{'))).toThrow();

  const parsed = parseTrace(recording.stop());
  expect(listTracks(parsed)).toEqual({
    'Shop/Data': ['load'],
    'tracemark/Functions': ['outer', '__proto__ "\n%c', 'broken'],
  });
  const load = findEntry(parsed, 'load');
  expect(load).toMatchObject({ color: 'tertiary', tooltip: 'One row', props: { id: '7' } });
  expect(load.duration).toBeGreaterThan(15);
  expect(findEntry(parsed, 'broken').color).toBe('error');
});

test('overlapping spans of one name keep their own times, and a free lane is used again', () => {
  const clock = jest.spyOn(performance, 'now');
  const at = (time, work) => (clock.mockReturnValue(time), work());
  const recording = record();
  const first = at(10, () => start('request'));
  const second = at(20, () => start('request'));
  at(30, first.end);
  const third = at(35, () => start('request'));
  at(60, second.end);
  at(70, third.end);
  const trace = recording.stop();

  expect(slices(trace).map(({ tid }) => tid)).toEqual([1, 2, 1]);
  expect(parseTrace(trace).tracks[0].entries).toMatchObject([
    { start: 10, duration: 20 },
    { start: 20, duration: 40 },
    { start: 35, duration: 35 },
  ]);
});

test('calls that nest share one lane', () => {
  const recording = record();
  const fib = (n) => measure('fib', () => (n < 2 ? n : fib(n - 1) + fib(n - 2)));
  fib(10);
  const trace = recording.stop();
  expect(slices(trace).map(({ tid }) => tid)).toEqual(Array(177).fill(1));
  expectTrueNesting(trace);
});

test.each([
  ['a coarse clock', 100, 250],
  ['a fine clock', 1, 3],
])('calls that %s gives the same time nest truly, and stay near it', (_, tick, callsPerTick) => {
  let calls = 0;
  const microseconds = () => 1000 + tick * Math.floor(calls / callsPerTick);
  jest.spyOn(performance, 'now').mockImplementation(() => microseconds() / 1000);
  const starts = [];
  const call = (work) => measure('call', () => (starts.push(microseconds()), calls++, work?.()));
  const recording = record();
  for (let round = 0; round < 500; round++) call(() => (call(call), call(), call()));
  const trace = recording.stop();
  expect(expectTrueNesting(trace)).toBe(2000);
  const shifts = slices(trace).map(({ ts }, index) => Math.abs(ts - starts[index]));
  expect(Math.max(...shifts)).toBeLessThanOrEqual(tick + 10);
  expect(parseTrace(trace).tracks[0].entries).toHaveLength(2500);
});

test('however calls interleave, a slice lies inside its true parent or heads a lane', () => {
  const task = site({ name: 'task' });
  const steps = fc.array(fc.tuple(fc.constantFrom('root', 'child', 'end'), fc.nat(), fc.nat(2)), {
    size: 'medium',
  });
  let time;
  jest.spyOn(performance, 'now').mockImplementation(() => time);
  fc.assert(
    fc.property(steps, (plan) => {
      time = 1;
      const recording = record();
      const open = [];
      let ended = 0;
      for (const [action, pick, wait] of plan) {
        time += wait;
        const chosen = action === 'root' ? undefined : open[pick % open.length];
        if (action === 'end' && chosen) {
          exit(open.splice(open.indexOf(chosen), 1)[0]);
          ended++;
          continue;
        }
        resume(chosen);
        open.push(enter(task));
        suspend(open.at(-1));
        suspend(chosen);
      }
      const trace = recording.stop();
      open.forEach((span) => exit(span));
      expect(slices(trace)).toHaveLength(ended);
      expectTrueNesting(trace);
    }),
  );
});

test('past the limit it keeps the newest spans and counts the rest', () => {
  const recording = record({ limit: 3 });
  measure('main', () => [...'abcdefg'].forEach((name) => measure(name, () => {})));
  const trace = recording.stop();
  expect(names(trace)).toEqual(['main', 'f', 'g']);
  expect(trace.metadata).toMatchObject({ spans: 3, dropped: 5 });
});

test('each recording holds what finished between its own start and stop', () => {
  let inner;
  const outer = record();
  measure('main', () => {
    measure('before', () => {});
    const recording = record();
    measure('during', () => {});
    inner = recording.stop();
    measure('after', () => {});
    expect(recording.stop()).toBe(inner);
  });
  expect(names(inner)).toEqual(['during']);
  expect(names(outer.stop())).toEqual(['main', 'before', 'during', 'after']);
});

test('min and sample thin the file, and what they leave out is not counted as dropped', () => {
  const recording = record();
  for (let call = 0; call < 100; call++) {
    measure('quick', () => {}, { min: 60_000 });
    measure('sampled', () => {}, { sample: 0.05 });
  }
  const trace = recording.stop();
  expect(names(trace)).toEqual(Array(5).fill('sampled'));
  expect(trace.metadata.dropped).toBe(0);
});

test('an empty recording loads', () => {
  expect(parseTrace(record().stop()).tracks).toEqual([]);
});

test.each([
  [{ limit: 0 }, 'needs limit to be a whole number from 1 to 500000, not 0'],
  [{ limit: Infinity }, 'not Infinity'],
  [{ max: 5 }, 'has no option "max". Use one of: limit'],
  ['trace.json', 'takes its options as an object'],
])('record(%p) is refused', (options, message) => {
  expect(() => record(options)).toThrow(message);
});

const { measure, record, reset, summary } = require('tracemark');
const { COMPILERS, evaluate } = require('../../support/compilers');
const { useRuntime } = require('../harness');

const { load, work } = useRuntime();
const call = (name, time, options) => measure(name, () => work(time), options);
const shape = ({ name, count, total, children }) => [name, count, total, ...children.map(shape)];

test('a file has the summary and the tree that the runtime has, and a format version', () => {
  const recording = record({ limit: 1 });
  measure('main', () => [1, 2, 3].forEach((time) => call('step', time, { sample: 0.1 })));
  const { metadata } = recording.stop();
  expect(metadata).toMatchObject({ formatVersion: 2, spans: 1, summary: summary() });
  expect(metadata.tree.children.map(shape)).toEqual([['main', 1, 6, ['step', 3, 6]]]);
});

test('calls before the start and after the stop are in no figure', () => {
  [1, 500, 500, 500].forEach((time) => call('step', time));
  call('earlier', 1);
  const recording = record();
  [10, 20, 30].forEach((time) => call('step', time));
  const { metadata } = recording.stop();
  call('step', 7);
  expect(metadata.summary).toMatchObject([
    { name: 'step', count: 3, total: 60, self: 60, busy: 60, mean: 20, min: 10, max: 30, p99: 30 },
  ]);
  expect(metadata.summary[0].p50 / 20).toBeCloseTo(1, 1);
  expect(metadata.tree.children.map(shape)).toEqual([['step', 3, 60]]);
});

test('reset() takes nothing from recordings, and they leave nothing in the summary', () => {
  const { step } = load('// @trace\nfunction step(time) { work(time); }\nexports.step = step;');
  step(100);
  const outer = record();
  step(1);
  call('by hand', 4);
  const inner = record();
  step(2);
  reset();
  step(3);
  const during = inner.stop().metadata;
  reset();
  call('by hand', 5);
  expect(summary()).toMatchObject([{ name: 'by hand', count: 1 }]);
  const whole = outer.stop().metadata;

  expect(during.summary).toMatchObject([{ name: 'step', count: 2, total: 5, min: 2, max: 3 }]);
  expect(whole.summary).toMatchObject([
    { name: 'by hand', count: 2, total: 9 },
    { name: 'step', count: 3, total: 6, min: 1, max: 3 },
  ]);
  expect(whole.tree.children.map(shape)).toEqual([
    ['by hand', 2, 9],
    ['step', 3, 6],
  ]);
});

test('the calls of a throttled site are all counted, though few make a span', () => {
  const code = 'function tiny() { work(0.001); }\nexports.tiny = tiny;';
  const settings = { filename: 'hot.cjs', auto: 'named' };
  const { tiny } = evaluate(COMPILERS.Babel(code, settings).code, { work });
  const repeat = (calls) => Array.from({ length: calls }, () => tiny());
  repeat(5003);
  const recording = record();
  repeat(5007);
  const inner = record();
  repeat(1009);
  const { summary: rows } = inner.stop().metadata;
  reset();
  repeat(5011);
  const { metadata } = recording.stop();

  const time = expect.closeTo(0.001, 4);
  expect(rows).toMatchObject([{ count: 1009, estimated: true, mean: time, min: time, max: time }]);
  expect(metadata.spans).toBeLessThan(3000);
  expect(metadata.summary).toMatchObject([{ count: 11_027, estimated: true, mean: time }]);
  expect(metadata.tree.children).toMatchObject([{ count: 11_027, estimated: true }]);
});

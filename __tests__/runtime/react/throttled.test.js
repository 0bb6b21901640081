/** @jest-environment jsdom */
const { COMPILERS, evaluate } = require('../../support/compilers');
const { eachReact, spend } = require('./harness');

const ROWS = 20_000;
const ROW_TIME = 0.0005;

eachReact((kit) => {
  const { TracingMarker, Slow, h, render, tracemark } = kit;

  test("a throttled function's time is not also the marker's own", () => {
    const { code } = COMPILERS.Babel('exports.tiny = function tiny() { spend(ROW_TIME); };', {
      filename: 'tiny.cjs',
      auto: 'all',
      throttle: true,
    });
    const { tiny } = evaluate(code, { spend, ROW_TIME });
    function Rows() {
      for (let row = 0; row < ROWS; row++) tiny();
      return null;
    }
    render(h(TracingMarker, { name: 'list' }, h(Rows), h(Slow, { ms: 3 })));
    const rows = Object.fromEntries(tracemark.summary().map((row) => [row.name, row]));
    expect(rows.tiny).toMatchObject({ count: ROWS, estimated: true });
    expect(rows.tiny.self).toBeCloseTo(ROWS * ROW_TIME, 1);
    expect(rows.list.self).toBeCloseTo(3, 1);
  });
});

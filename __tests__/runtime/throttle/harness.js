// The clock moves only by `work`, so every true time is known.
const { configure, reset, start, summary } = require('tracemark');
const { COMPILERS, evaluate } = require('../../support/compilers');

const US = 0.001;
/** A test may make it coarse, by its `step`. */
const clock = {};
let modules = 0;
const work = (milliseconds) => void (clock.time += milliseconds);
const row = (name) => summary().find((it) => it.name === name);
const near = (value, share) => expect.closeTo(value, -Math.log10(2 * value * share));
const sum = (items, key) => items.reduce((total, item) => total + item[key], 0);

beforeEach(() => {
  Object.assign(clock, { time: 1000, reads: 0, step: 0 });
  // Not a spy, which would keep every call.
  performance.now = () => {
    clock.reads++;
    return clock.step ? Math.floor(clock.time / clock.step) * clock.step : clock.time;
  };
  configure({ enabled: true, output: 'none' });
  reset();
});
afterEach(() => delete performance.now);

function load(code, options, compiler = 'Babel') {
  const settings = { filename: `${modules++}.cjs`, auto: 'all', throttle: true, ...options };
  return evaluate(COMPILERS[compiler](code, settings).code, { work, US, start });
}

function nodesOfTree() {
  summary();
  const key = Object.getOwnPropertySymbols(globalThis).find((it) =>
    /tracemark.state/.test(String(it)),
  );
  const below = (parent, path) =>
    [...(parent.children ?? [])].flatMap(([{ name }, node]) => [
      {
        ...node,
        path: path + name,
        name,
        inChildren: sum([...(node.children?.values() ?? [])], 'total'),
      },
      ...below(node, `${path}${name} > `),
    ]);
  return below(globalThis[key].tree, '');
}

/** No time is counted twice or lost, and the tree has the calls of the rows. */
function expectBalance(elapsed) {
  const nodes = nodesOfTree();
  expect(sum(summary(), 'self')).toBeCloseTo(elapsed, 3);
  expect(sum(nodes, 'self')).toBeCloseTo(elapsed, 3);
  for (const { total, self, inChildren } of nodes) expect(self + inChildren).toBeCloseTo(total, 3);
  for (const { name, count } of summary())
    expect(
      sum(
        nodes.filter((node) => node.name === name),
        'count',
      ),
    ).toBe(count);
}

module.exports = { US, clock, expectBalance, load, near, nodesOfTree, row, sum, work };

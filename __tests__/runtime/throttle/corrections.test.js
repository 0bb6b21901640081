// What a timed call keeps of the time, when samples are off or the machine pauses.
const { clock, expectBalance, load, near, row, work } = require('./harness');

const TURNS = 1_000_000;
const selfTimes = (...names) => names.map((name) => row(name).self);

/** Work that a pause of 4 ms cuts into, about every `ms`. */
function pausingEvery(ms) {
  let seed = 7;
  let untilPause = ms;
  return (time) => {
    work(time);
    if ((untilPause -= time) > 0) return;
    work(4);
    seed = (seed * 48_271) % 0x7fff_ffff;
    untilPause = (2 * ms * seed) / 0x7fff_ffff;
  };
}

/** Of its 2 µs a turn, `leaf` has 1.2, `branch` and `other` 0.3 each, and `main` 0.2. */
const loadMain = () =>
  load(`
    module.exports = function main({ inCalls = work, inMain = work, other: inOther = inCalls }) {
      function leaf() { inCalls(0.2 * US); }
      function branch() { inCalls(0.3 * US); for (let n = 0; n < 6; n++) { leaf(); inCalls(0); } }
      function other(turn) { inOther(0.3 * US, turn); }
      for (let turn = 0; turn < ${TURNS}; turn++) { branch(); other(turn); inMain(0.2 * US, turn); }
    };`);

test.each([-20, 20])('samples that are off by %i ns do not add up in the caller', (bias) => {
  let reads;
  // Code that follows a reading is faster or slower than the others.
  const inCalls = (time) => {
    work(time + (clock.reads === reads ? 0 : bias / 1e6));
    reads = clock.reads;
  };
  loadMain()({ inCalls, inMain: (time) => (work(time), (reads = clock.reads)) });
  expect(selfTimes('leaf', 'branch', 'other', 'main')).toEqual([
    near(1200, 0.05),
    near(300, 0.1),
    near(300, 0.1),
    near(200, 0.03),
  ]);
  expectBalance(row('main').total);
});

test.each([4, 12])('pauses every %i ms are shared out among the functions', (ms) => {
  const pausing = pausingEvery(ms);
  loadMain()({ inCalls: pausing, inMain: pausing });
  const { total } = row('main');
  expect(total).toBeGreaterThan(2500);
  expect(selfTimes('leaf', 'branch', 'other', 'main')).toEqual(
    [0.6, 0.15, 0.15, 0.1].map((share) => near(share * total, 0.1)),
  );
  expectBalance(total);
});

test.each([
  ['once at the end', 100, TURNS],
  ['now and then', 4, TURNS / 25],
  ['often', 0.02, TURNS / 5000],
])('the caller keeps own work that it does %s', (_, ms, turns) => {
  loadMain()({ inMain: (time, turn) => work(time + ((turn + 1) % turns ? 0 : ms)) });
  expect(selfTimes('leaf', 'main')).toEqual([near(1200, 0.05), near(300, 0.15)]);
  expectBalance(2100);
});

test.each([
  ['longer than the pauses', 15, TURNS / 50],
  ['as long as they are', 4, TURNS / 250],
])('on a machine that pauses, the caller keeps own work that is %s', (_, ms, turns) => {
  const pausing = pausingEvery(12);
  const inMain = (time, turn) => (pausing(time), work((turn + 1) % turns ? 0 : ms));
  loadMain()({ inCalls: pausing, inMain });
  const { total, self } = row('main');
  const own = (ms * TURNS) / turns;
  expect(self).toEqual(near(own + 0.1 * (total - own), 0.15));
  expectBalance(total);
});

test('the rare slow calls of one site are not shared out to the others', () => {
  loadMain()({ other: (time, turn) => work(turn % 1000 === 999 ? 2 : time) });
  expect(selfTimes('leaf', 'branch')).toEqual([near(1200, 0.1), near(300, 0.1)]);
  expectBalance(row('main').total);
});

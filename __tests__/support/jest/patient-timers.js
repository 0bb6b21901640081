// Jest takes the timers for its time-outs from the global object, after `setupFiles` have run.
// These do not count the time that a test spent installing a host or a browser.
const { timeSettingUp } = require('../make-once');

const real = { setTimeout, clearTimeout };
const { now } = Date;

globalThis.setTimeout = (callback, delay) => {
  const timer = {};
  const clock = () => now() - timeSettingUp();
  const end = clock() + delay;
  const check = () => (clock() < end ? wait() : callback());
  const wait = () => (timer.id = real.setTimeout.call(globalThis, check, end - clock()));
  wait();
  return timer;
};
globalThis.clearTimeout = (timer) => real.clearTimeout.call(globalThis, timer?.id);

module.exports = { real };

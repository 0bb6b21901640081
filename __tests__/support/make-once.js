// Slow set-up that several processes may ask for at once: one does it, and the others wait.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const CLAIMS = path.resolve(__dirname, '../../node_modules/.cache/claims');
/** Past this age, the id in a claim is taken to have passed to another process. */
const LONGEST_CLAIM = 20 * 60_000;
/** On the global object, so that it outlives `jest.resetModules()`. */
const SPENT = Symbol.for('tracemark.timeSettingUp');

/** The milliseconds that this test file has spent in `makeOnce`. */
const timeSettingUp = () => globalThis[SPENT] ?? 0;

const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined);
const pause = (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);

function isAbandoned(claim) {
  try {
    if (Date.now() - fs.statSync(claim).mtimeMs > LONGEST_CLAIM) return true;
    const owner = Number(fs.readFileSync(claim, 'utf8'));
    if (owner) process.kill(owner, 0);
    return false;
  } catch (error) {
    return error.code === 'ESRCH';
  }
}

/** An abandoned claim is stepped over, not removed: two waiters could both remove it. */
function tryClaim(folder) {
  for (let turn = 0; ; turn++) {
    const claim = path.join(folder, String(turn));
    try {
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(claim, String(process.pid), { flag: 'wx' });
      return claim;
    } catch (error) {
      if (!['EEXIST', 'ENOENT'].includes(error.code)) throw error;
      if (!isAbandoned(claim)) return undefined;
    }
  }
}

/** Calls `make` unless the file `stamp` holds `version`, as it does once `make` has succeeded. */
function makeOnce(stamp, version, make) {
  const isMade = () => read(stamp) === version;
  if (isMade()) return;
  const began = Date.now();
  const folder = path.join(CLAIMS, createHash('sha1').update(stamp).digest('hex'));
  let claim;
  try {
    while (!isMade() && !(claim = tryClaim(folder))) pause(100);
    if (isMade()) return;
    fs.rmSync(stamp, { force: true });
    make();
    fs.mkdirSync(path.dirname(stamp), { recursive: true });
    fs.writeFileSync(stamp, version);
  } finally {
    if (claim) fs.rmSync(claim, { force: true });
    globalThis[SPENT] = timeSettingUp() + Date.now() - began;
  }
}

module.exports = { makeOnce, timeSettingUp };

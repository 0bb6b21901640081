// The machine's speed changes from one second to the next, so all cases stay alive and take turns
// at short samples, and a ratio is taken within one pass.
const { fork } = require('node:child_process');

/**
 * Each round starts the cases anew, as the engine optimises no two runs alike. A starter gives a
 * warm case with `sample` and `stop`. Gives each pass's samples, by key.
 */
async function takeTurns(starters, { rounds, passes, size }) {
  const taken = [];
  for (let round = 0; round < rounds; round++) {
    const cases = [];
    try {
      for (const [key, start] of Object.entries(starters)) cases.push({ key, ...(await start()) });
      for (let pass = 0; pass < passes; pass++) {
        const samples = {};
        for (const { key, sample } of cases.reverse()) samples[key] = await sample(size);
        taken.push(samples);
      }
    } finally {
      for (const { stop } of cases) await stop();
    }
  }
  return taken;
}

/** For a program that answers each message with a sample. */
function startNode(program, args, options) {
  const child = fork(program, args, options);
  const sample = (size) =>
    new Promise((resolve, reject) => {
      const fail = () => reject(new Error(`${program} failed.`));
      child.once('exit', fail).once('message', (it) => (child.off('exit', fail), resolve(it)));
      child.send(size);
    });
  return { sample, stop: () => child.kill() };
}

module.exports = { startNode, takeTurns };

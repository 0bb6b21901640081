// How near the reported shares of time are to those that a program has by construction.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { COMPILERS } = require('../__tests__/support/compilers');
const { createProject } = require('../__tests__/support/project');
const { median, printTable, verdict } = require('./support');

const ROUNDS = Number(process.env.ROUNDS ?? 9);
const PROGRAM = path.join(__dirname, 'programs/shares.mjs');
const MAX_ERROR = 0.1;
const GRAINS = [10, 1];
const TINY_STEPS = 200;

const MAIN = `
  import { reset, summary } from 'tracemark';
  const { default: job } = await import(process.argv[2]);
  job();
  reset();
  job();
  console.log(JSON.stringify(summary().map(({ name, self }) => [name, self])));`;

/** By name, the share of all own time. */
function toShares(times, names) {
  const own = (name) => times.reduce((sum, it) => (it[0] === name ? sum + it[1] : sum), 0);
  const all = [...names, 'gateway'].reduce((sum, name) => sum + own(name), 0);
  return Object.fromEntries(names.map((name) => [name, own(name) / all]));
}

async function measure(grain, remark = '') {
  process.env.GRAIN = grain;
  const { SHARES } = await import(PROGRAM);
  const names = Object.keys(SHARES);
  const source = fs.readFileSync(PROGRAM, 'utf8');
  const project = createProject({
    'main.mjs': MAIN,
    'plain.mjs': source,
    'traced.mjs': COMPILERS.Babel(source, { auto: 'all', throttle: true }).code,
  });
  const [ours, peers] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(
      toShares(JSON.parse((await project.node(['main.mjs', './traced.mjs'])).stdout), names),
    );
    // With inlining, the profiler gives nearly all the time to `main`.
    await project.node([
      '--no-turbo-inlining',
      '--cpu-prof',
      '--cpu-prof-name=profile.json',
      'main.mjs',
      './plain.mjs',
    ]);
    const { nodes } = JSON.parse(fs.readFileSync(path.join(project.folder, 'profile.json')));
    peers.push(
      toShares(
        nodes.map((node) => [node.callFrame.functionName, node.hitCount]),
        names,
      ),
    );
  }
  project.remove();
  const percent = (share) => `${(share * 100).toFixed(1)}%`;
  printTable(
    [
      `Function, ${grain * TINY_STEPS} steps in \`tiny\`${remark}`,
      'True share',
      'Throttled',
      'Error, as a part of the share',
      'Worst run',
      '`--cpu-prof`',
    ],
    names.map((name) => {
      const errors = ours.map((shares) => Math.abs(shares[name] / SHARES[name] - 1));
      return [
        `\`${name}\``,
        percent(SHARES[name]),
        percent(median(ours.map((shares) => shares[name]))),
        verdict(median(errors), MAX_ERROR),
        Math.max(...errors).toFixed(2),
        percent(median(peers.map((shares) => shares[name]))),
      ];
    }),
  );
}

/** With more of them than cores, the program is paused every few milliseconds. */
async function besideSpinners(work) {
  const spinners = Array.from({ length: os.availableParallelism() + 1 }, () =>
    spawn(process.execPath, [
      '-e',
      'for (const parent = process.ppid; process.ppid === parent; );',
    ]),
  );
  try {
    await work();
  } finally {
    for (const spinner of spinners) spinner.kill();
  }
}

module.exports = async function truth() {
  for (const grain of GRAINS) await measure(grain);
  await besideSpinners(() => measure(1, ', on a busy machine'));
};

// How often `compare --fail-on time` is right. Each comparison has runs of its own, through the real
// command, one side after the other. CASES=same,slower picks cases; KEEP=folder keeps the runs.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { chosen, median, printTable } = require('./support');

const ROOT = path.join(__dirname, '..');
const BIN = path.join(ROOT, require('../package.json').bin.tracemark);
const PROGRAM = 'bench/programs/shop.cjs';
const RUNS = 10;

/** `slower` are the functions that take turns at doing a quarter more work. */
const CASES = {
  same: { title: 'The same code', times: 20, slower: [''] },
  slower: { title: 'A function of 24 calls', times: 20, slower: ['search', 'snapshot'] },
  once: { title: 'A function of one long call', times: 10, slower: ['sign'] },
};

function tracemark(args, env) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd: ROOT,
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    encoding: 'utf8',
  });
  if (status !== 0 && !stdout) throw new Error(stderr);
  return stdout;
}

function compareOnce(folder, slower) {
  const [before, after] = ['before', 'after'].map((side) => path.join(folder, side));
  tracemark(['run', '--runs', RUNS, '--out', before, PROGRAM], { SLOWER: '' });
  tracemark(['run', '--runs', RUNS, '--out', after, PROGRAM], { SLOWER: slower });
  const { failed, times, shift, matched } = JSON.parse(
    tracemark(['compare', before, after, '--fail-on', 'time', '--format', 'json']),
  );
  const { verdict, change } = times.find(({ name }) => name === slower) ?? {};
  const isCalledChanged = times.some((time) => ['slower', 'faster'].includes(time.verdict));
  return { failed, verdict, change, isCalledChanged, shift, matched };
}

function summarise({ title, slower }, outcomes) {
  const count = (holds) => outcomes.filter(holds).length;
  const ofSlower = [
    count(({ verdict }) => verdict === 'slower'),
    count(({ verdict }) => verdict === 'unsure'),
    `+${Math.round(100 * median(outcomes.map(({ change = 0 }) => change)))}%`,
  ];
  return [
    title,
    outcomes.length,
    count(({ failed }) => failed),
    count(({ isCalledChanged }) => isCalledChanged),
    ...ofSlower.map((cell) => (slower[0] ? cell : '')),
    count(({ shift }) => shift),
  ];
}

module.exports = function gate() {
  const folder = process.env.KEEP ?? fs.mkdtempSync(path.join(os.tmpdir(), 'tracemark-bench-'));
  const outcomes = new Map(chosen('CASES', CASES).map((name) => [name, []]));
  // The cases take turns, so that each meets the machine's good and bad spells.
  for (let round = 0; round < CASES.same.times; round++) {
    for (const [name, ofCase] of outcomes) {
      const { times, slower } = CASES[name];
      if (round % (CASES.same.times / times)) continue;
      const own = path.join(folder, `${name}-${round}`);
      ofCase.push(compareOnce(own, slower[round % slower.length]));
      if (!process.env.KEEP) fs.rmSync(own, { recursive: true });
    }
  }
  if (!process.env.KEEP) fs.rmdirSync(folder);
  console.log(`\n${[...outcomes.values()][0][0].matched} sites, ${RUNS} runs a side`);
  printTable(
    [
      'Case',
      'Comparisons',
      'Gate failed',
      'Any time changed',
      'Named as slower',
      'In doubt',
      'Median change',
      'All sites shifted',
    ],
    [...outcomes].map(([name, ofCase]) => summarise(CASES[name], ofCase)),
  );
};

// What the plugins add to compiling one file of 200 functions.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const swc = require('@swc/core');
const tracemark = require('tracemark/babel');
const { ROOT } = require('../__tests__/support/project');
const { withBabel } = require('./babel');
const { componentModule } = require('./sources');
const { interleave, printTable, verdict } = require('./support');

const ROUNDS = 151;
const CACHE = path.join(ROOT, 'node_modules/.cache');
const NO_OP_WASM = path.join(CACHE, 'no-op.wasm');

const withSwc = (wasm) => (code) =>
  swc.transformSync(code, {
    filename: 'file.tsx',
    swcrc: false,
    sourceMaps: true,
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', tsx: true },
      transform: { react: { runtime: 'automatic' } },
      experimental: { plugins: [[wasm, { enabled: true }]], cacheRoot: path.join(CACHE, 'swc') },
    },
  });

async function compare(label, baseline, subject, traceEvery, target) {
  const code = componentModule(200, traceEvery);
  if (subject(code).code.includes('tracemark/internal') !== traceEvery < Infinity)
    throw new Error(`${label}: wrong output`);
  const timed = (compile) => () => {
    const began = performance.now();
    compile(code);
    return performance.now() - began;
  };
  const jobs = { without: timed(baseline), with: timed(subject) };
  await interleave(jobs, 30);
  const times = await interleave(jobs, ROUNDS);
  return [
    label,
    times.without.toFixed(1),
    times.with.toFixed(1),
    target,
    verdict(times.with / times.without, target),
  ];
}

module.exports = async function compileCost() {
  execFileSync(process.execPath, ['scripts/build-wasm.mjs', '--no-op', '--out', NO_OP_WASM], {
    cwd: ROOT,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const babels = [withBabel([]), withBabel([[tracemark, { enabled: true }]])];
  const swcs = [withSwc(NO_OP_WASM), withSwc(require.resolve('tracemark/swc'))];
  printTable(
    ['Compiling', 'Baseline, ms', 'With tracemark, ms', 'Target', 'Ratio'],
    [
      await compare('Babel, no annotation', ...babels, Infinity, 1.02),
      await compare('Babel, one function in ten', ...babels, 10, 1.15),
      await compare('SWC, no annotation', ...swcs, Infinity, 1.1),
      await compare('SWC, one function in ten', ...swcs, 10, 1.3),
    ],
  );
};

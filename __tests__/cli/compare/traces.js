// Made-up runs with known causes, and the command's own modules to judge them with.
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { buildSync } = require('esbuild');
const { ROOT } = require('../../support/project');

/** The command exports nothing, and a process for each of hundreds of comparisons would be slow. */
function load(file) {
  const { outputFiles } = buildSync({
    entryPoints: [path.join(ROOT, file)],
    bundle: true,
    write: false,
    platform: 'node',
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(__filename)) },
  });
  const module = {};
  new Function('module', 'require', outputFiles[0].text)(module, require);
  return module.exports;
}

/** Gives factors around 1, the same ones for a seed. */
function createNoise(seed) {
  const next = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return (spread) => Math.exp(spread * (next() + next() + next() + next() - 2) * Math.sqrt(3));
}

function row(name, { count = 1, self = 10, total = self, ...rest } = {}) {
  const mean = total / count;
  const percentiles = { mean, min: mean, max: mean, p50: mean, p95: mean, p99: mean };
  return {
    name,
    file: 'src/a.js',
    line: 1,
    count,
    errors: 0,
    total,
    self,
    busy: total,
    ...percentiles,
    ...rest,
  };
}

function metadata(rows, rest) {
  const tree = { name: '', count: 0, total: 0, self: 0, children: [] };
  const facts = { requests: [], unfinished: [], incomplete: [], spans: 0, dropped: 0 };
  return { source: 'tracemark', formatVersion: 2, summary: rows, tree, ...facts, ...rest };
}

const traceOf = (rows, rest) => JSON.stringify({ traceEvents: [], metadata: metadata(rows, rest) });
const runOf = (rows, rest) => ({ basis: 'calls', rows, ...metadata(rows, rest) });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

module.exports = { createNoise, load, row, runOf, times, traceOf };

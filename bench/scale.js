// How time and memory grow with ten times the input. Each figure comes from a process of its own.
const { execFileSync } = require('node:child_process');
const { COMPILERS } = require('../__tests__/support/compilers');
const { SHAPES } = require('../__tests__/support/large-inputs');
const { printTable } = require('./support');

function measureHere(compiler, shape, size, plain) {
  const { source } = SHAPES[shape];
  const compile = (count) => COMPILERS[compiler](source(count), { filename: 'input.jsx', plain });
  for (let round = 0; round < 5; round++) compile(10);
  const before = process.memoryUsage.rss();
  const began = performance.now();
  compile(size);
  return {
    ms: performance.now() - began,
    mb: Math.max(process.resourceUsage().maxRSS * 1024 - before, 0) / 1e6,
  };
}

function measureApart(...args) {
  return JSON.parse(
    execFileSync(process.execPath, [__filename, JSON.stringify(args)], { encoding: 'utf8' }),
  );
}

module.exports = function scale() {
  const rows = Object.entries(SHAPES).flatMap(([shape, { size }]) =>
    Object.keys(COMPILERS).map((compiler) => {
      const [small, large, plain] = [
        [size / 10, false],
        [size, false],
        [size, true],
      ].map((args) => measureApart(compiler, shape, ...args));
      const growth = (unit) => `${small[unit].toFixed(0)} to ${large[unit].toFixed(0)}`;
      return [
        `${size / 10} to ${size} ${shape}`,
        compiler,
        growth('ms'),
        growth('mb'),
        plain.ms.toFixed(0),
      ];
    }),
  );
  printTable(['Annotated', 'Compiler', 'ms', 'Peak MB added', 'ms of the larger, no plugin'], rows);
};

if (require.main === module)
  console.log(JSON.stringify(measureHere(...JSON.parse(process.argv[2]))));

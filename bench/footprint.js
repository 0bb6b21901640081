// The bytes that a traced module pulls in, and the heap that calls leave behind.
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');
const { COMPILERS } = require('../__tests__/support/compilers');
const { createProject } = require('../__tests__/support/project');
const { printTable, verdict } = require('./support');

const SYNC = '/* @trace */ export function a() { return work(); }';
const ASYNC = '/* @trace */ export async function b() { await work(); return work(); }';
const PATHS = '/* @trace "user ${id}" props=id */ export function c(id) { return work(); }';
const AUTO = (SYNC + ASYNC).replaceAll('/* @trace */', '');

const MODULES = [
  ['a plain function', SYNC, true],
  ['plain and async functions', SYNC + ASYNC, true],
  ['those and a dynamic name with props', SYNC + ASYNC + PATHS, true],
  ['plain and async functions under `auto`, throttled', AUTO, true, { auto: 'named' }],
  ['all that, in production', SYNC + ASYNC + PATHS, false],
];

/** Bundles just the helpers that the compiled module imports. */
function runtimeBytes(source, enabled, options) {
  const [, helpers] =
    /import \{(.*)\} from "tracemark/.exec(COMPILERS.Babel(source, { enabled, ...options }).code) ??
    [];
  if (!helpers) return 0;
  const stdin = {
    contents: `export {${helpers.replace(/ as \w+/g, '')}} from 'tracemark/internal'`,
    resolveDir: __dirname,
  };
  const { outputFiles } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

async function heapGrowth() {
  const program = `
    /* @trace */ function f() {}
    const heapAfter = (calls) => { while (calls--) f(); gc(); return process.memoryUsage().heapUsed; };
    console.log(-heapAfter(100_000) + heapAfter(9_900_000));`;
  const project = createProject({
    'heap.cjs': COMPILERS.Babel(program, { filename: 'heap.cjs' }).code,
  });
  const { stdout } = await project.node(['--expose-gc', 'heap.cjs']).finally(project.remove);
  return Number.parseFloat(stdout) / 1e6;
}

module.exports = async function footprint() {
  printTable(
    ['Footprint', 'Target', 'Measured'],
    [
      ...MODULES.map(([label, source, enabled, options]) => {
        const bytes = runtimeBytes(source, enabled, options);
        const hasTarget = !enabled || !(options || source.includes(PATHS));
        const target = enabled ? 4096 : 0;
        return [
          `Bytes of runtime for ${label}`,
          ...(hasTarget ? [target, verdict(bytes, target, 0)] : ['', bytes]),
        ];
      }),
      [
        'MB of heap after 10 million calls, over that after 100,000',
        5,
        verdict(await heapGrowth(), 5),
      ],
    ],
  );
};

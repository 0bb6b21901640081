const path = require('node:path');
const swc = require('@swc/core');
const { ROOT } = require('./project');

/** TRACEMARK_WASM names another build to test, such as one that CI has just made. */
const WASM = path.resolve(ROOT, process.env.TRACEMARK_WASM ?? 'plugin-swc/tracemark.wasm');
/** Where SWC keeps plugins as machine code. By default it is the working folder. */
const CACHE = path.join(ROOT, 'node_modules/.cache/swc');

function parserFor(filename) {
  return /\.[cm]?tsx?$/.test(filename)
    ? { syntax: 'typescript', tsx: filename.endsWith('x'), decorators: true }
    : {
        syntax: 'ecmascript',
        jsx: true,
        decorators: true,
        decoratorsBeforeExport: true,
        autoAccessors: true,
        explicitResourceManagement: true,
      };
}

/**
 * Runs SWC, with the plugin unless `options` is undefined. `cwd` is the folder that SWC runs in,
 * and `filename` is then relative to it.
 * The rest of `config` is SWC's own, with the keys of `jsc` and `jsc.experimental` at the top.
 */
function compile(code, filename, options, config = {}) {
  const { cwd, parser, transform, externalHelpers, runPluginFirst, plugins, ...rest } = config;
  const jsc = {
    parser: parser ?? parserFor(filename ?? ''),
    target: rest.env ? undefined : 'es2022',
    externalHelpers,
    transform: { react: { runtime: 'automatic' }, ...transform },
    experimental: {
      plugins: plugins ?? (options === undefined ? [] : [[WASM, options]]),
      runPluginFirst,
      cacheRoot: CACHE,
    },
  };
  const before = process.cwd();
  process.chdir(cwd ?? before);
  try {
    return swc.transformSync(code, { filename, swcrc: false, isModule: 'unknown', jsc, ...rest });
  } finally {
    process.chdir(before);
  }
}

// SWC tells plugins the folder that it first ran one in, which must not be a temporary one.
compile('', 'input.js', {});

const transform = (...args) => compile(...args).code;

/** The message of the build's failure. */
function failureOf(...args) {
  try {
    compile(...args);
  } catch (error) {
    return error.message;
  }
  throw new Error('The build did not fail.');
}

/** Each way in which SWC lowers decorators. */
const LOWERINGS = {
  legacy: { legacyDecorator: true },
  'legacy with metadata': {
    legacyDecorator: true,
    decoratorMetadata: true,
    useDefineForClassFields: false,
  },
  '2022-03': { decoratorVersion: '2022-03' },
  '2023-11': { decoratorVersion: '2023-11' },
};

/** Every lowering, with the plugin after it and before it. */
const SETUPS = Object.entries(LOWERINGS).flatMap(([name, transform]) => [
  { name, config: { transform } },
  { name: `${name}, the plugin first`, config: { transform, runPluginFirst: true } },
]);

module.exports = { CACHE, SETUPS, WASM, compile, failureOf, transform };

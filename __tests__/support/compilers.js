// Both compilers behind one signature: `compile(code, { filename, ...pluginOptions })` gives
// `{ code, map }`, with types and JSX lowered and modules left as they are.
const path = require('node:path');
const babel = require('@babel/core');
const swc = require('@swc/core');
const { CACHE, WASM } = require('./swc');

/** With `plain: true` the plugin is left out. */
function parts({ filename = 'input.js', plain = false, sloppy = false, ...options } = {}) {
  const root = options.root ?? process.cwd();
  const isAbsolute = path.win32.isAbsolute(filename);
  return {
    filename: isAbsolute ? filename : path.join(root, filename),
    isTypeScript: /\.[cm]?tsx?$/.test(filename),
    hasJsx: /x$/.test(filename),
    sloppy,
    plugins: (plugin) => (plain ? [] : [[plugin, { enabled: true, ...options, root }]]),
  };
}

/** On other systems, Babel takes a Windows path for a relative one. */
const keepFilename = (filename) => ({
  pre: ({ opts }) => void (opts.filename = filename),
  visitor: {},
});

const COMPILERS = {
  Babel(code, settings) {
    const { filename, isTypeScript, hasJsx, sloppy, plugins } = parts(settings);
    const react = [require.resolve('@babel/preset-react'), { runtime: 'automatic' }];
    return babel.transformSync(code, {
      filename,
      configFile: false,
      babelrc: false,
      compact: false,
      highlightCode: false,
      sourceMaps: true,
      sourceType: sloppy ? 'script' : 'unambiguous',
      plugins: [keepFilename(filename), ...plugins(require('tracemark/babel'))],
      presets: [
        ...(hasJsx ? [react] : []),
        ...(isTypeScript ? [require.resolve('@babel/preset-typescript')] : []),
      ],
    });
  },
  SWC(code, settings) {
    const { filename, isTypeScript, hasJsx, sloppy, plugins } = parts(settings);
    const result = swc.transformSync(code, {
      filename,
      swcrc: false,
      sourceMaps: true,
      inputSourceMap: false,
      isModule: sloppy ? false : 'unknown',
      jsc: {
        target: 'esnext',
        parser: isTypeScript
          ? { syntax: 'typescript', tsx: hasJsx }
          : { syntax: 'ecmascript', jsx: hasJsx },
        transform: { react: { runtime: 'automatic' } },
        experimental: {
          plugins: plugins(WASM),
          cacheRoot: CACHE,
        },
      },
    });
    return { code: result.code, map: JSON.parse(result.map) };
  },
};

/** Runs compiled CommonJS in the caller's realm, with `scope` as its outer variables. */
function evaluate(code, scope = {}) {
  const module = { exports: {} };
  const variables = { module, exports: module.exports, require, ...scope };
  new Function(...Object.keys(variables), code)(...Object.values(variables));
  return module.exports;
}

module.exports = { COMPILERS, evaluate };

const babel = require('@babel/core');
const { ROOT } = require('../__tests__/support/project');

const PRESETS = [['@babel/preset-react', { runtime: 'automatic' }], '@babel/preset-typescript'];

/** Compiles TSX as an app's build would. */
const withBabel = (plugins) => (code) =>
  babel.transformSync(code, {
    filename: 'file.tsx',
    cwd: ROOT,
    configFile: false,
    babelrc: false,
    sourceMaps: true,
    presets: PRESETS,
    plugins,
  });

module.exports = { withBabel };

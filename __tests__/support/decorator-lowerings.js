// Each compiler's way of lowering decorators, with no tracemark plugin.
const babel = require('@babel/core');
const ts = require('typescript');

const viaBabel = (version) => (code) =>
  babel.transformSync(code, {
    configFile: false,
    plugins: [[require.resolve('@babel/plugin-proposal-decorators'), { version }]],
    presets: [[require.resolve('@babel/preset-env'), { targets: { node: '10' } }]],
  }).code;
const viaTypeScript = (experimentalDecorators) => (code) =>
  ts.transpileModule(code, {
    compilerOptions: { target: 'es2021', module: 'commonjs', experimentalDecorators },
  }).outputText;

const LOWERINGS = {
  'Babel, TC39': viaBabel('2023-11'),
  'Babel, legacy': viaBabel('legacy'),
  'TypeScript, TC39': viaTypeScript(false),
  'TypeScript, experimentalDecorators': viaTypeScript(true),
};

module.exports = { LOWERINGS };

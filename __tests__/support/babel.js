const path = require('node:path');
const babel = require('@babel/core');
const tracemark = require('tracemark/babel');

const isTypeScript = (filename) => /\.[cm]?tsx?$/.test(filename);

function baseOptions(filename, { sloppy } = {}) {
  const sourceType = sloppy ? 'script' : 'module';
  return { filename, root: path.dirname(filename), configFile: false, babelrc: false, sourceType };
}

/** Parses all the syntax that the file may hold, and lowers none of it. */
function syntaxOptions(filename, fixture) {
  const plugins = ['decorators', 'decoratorAutoAccessors'];
  if (isTypeScript(filename)) plugins.push('typescript');
  if (!filename.endsWith('.ts')) plugins.push('jsx');
  return { ...baseOptions(filename, fixture), parserOpts: { plugins } };
}

const entries = new Map();

/** Babel sets a plugin or preset up anew unless it gets the very same object of options. */
function entry(name, options) {
  const key = JSON.stringify([name, options]);
  if (!entries.has(key)) entries.set(key, [require.resolve(name), options]);
  return entries.get(key);
}

const preset = (name, options = {}) => entry(`@babel/preset-${name}`, options);
const decorators = (version) => entry('@babel/plugin-proposal-decorators', { version });

/** Two configs that differ in all that could matter. `ours` lists the plugin, or is empty. */
const SETUPS = {
  'modern code, the plugin first': {
    toCommonJs: false,
    config: (ours) => ({
      plugins: [
        ...ours,
        decorators('2023-11'),
        require.resolve('@babel/plugin-transform-explicit-resource-management'),
      ],
      presets: [preset('react', { runtime: 'automatic' }), preset('typescript')],
    }),
  },
  'ES5, the plugin last': {
    toCommonJs: true,
    config: (ours, toCommonJs) => ({
      plugins: [decorators('legacy')],
      presets: [
        { plugins: ours },
        preset('env', { targets: 'ie 11', modules: toCommonJs && 'commonjs' }),
        preset('react', { runtime: 'classic' }),
        preset('typescript'),
      ],
    }),
  },
};

function compilerFor(setup, fixture) {
  const toCommonJs = setup.toCommonJs && fixture.canBecomeCommonJs;
  const compile = (code, filename, options) =>
    babel.transformSync(code, {
      ...baseOptions(filename, fixture),
      ...setup.config(options ? [[tracemark, options]] : [], toCommonJs),
    }).code;
  return { compile, toCommonJs };
}

/** Runs the plugin alone, or with no options, Babel alone. */
function transform(code, filename, options, fixture) {
  const plugins = options ? [[tracemark, options]] : [];
  return babel.transformSync(code, { ...syntaxOptions(filename, fixture), plugins }).code;
}

module.exports = { SETUPS, baseOptions, compilerFor, syntaxOptions, transform };

// Runs on Node 22, beside a copy of support/babel.js, in a project that has Babel 8.
const { version } = require('@babel/core');
const { SETUPS, compilerFor, transform } = require('./babel');

/** In Babel 8 the React preset turns JSX on for .ts files too, where `<T>(x) => x` then fails. */
function forFile(setup, filename) {
  if (!filename.endsWith('.ts')) return setup;
  const config = (...args) => {
    const { plugins, presets } = setup.config(...args);
    return { plugins, presets: presets.filter((preset) => !/preset-react/.test(preset[0])) };
  };
  return { ...setup, config };
}

process.on('message', ({ setup, code, filename, options, fixture }) => {
  try {
    const compile = setup
      ? compilerFor(forFile(SETUPS[setup], filename), fixture).compile
      : transform;
    process.send({ code: compile(code, filename, options, fixture) });
  } catch (error) {
    process.send({ error: error.stack });
  }
});
process.send({ version });

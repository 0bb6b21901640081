// Compares what the two compilers make of the same text.
const { parseSync, traverse, types: t } = require('@babel/core');
const { transform: withBabel } = require('../support/babel');
const { errorLines } = require('../support/fixtures');
const { transform: withSwc } = require('../support/swc');

/** Each site record in the code, and each helper that it calls, in no particular order. */
function runtimeCalls(code) {
  const parserOpts = { plugins: ['typescript', 'jsx', 'decorators'], errorRecovery: true };
  const calls = [];
  traverse(parseSync(code, { configFile: false, sourceType: 'unambiguous', parserOpts }), {
    noScope: true,
    CallExpression({ node: { callee, arguments: args } }) {
      if (!/^(Mock)?_tm\$*[A-Z]/.test(callee.name ?? '')) return;
      const isRecord = /(Site|Element)$/.test(callee.name) && t.isObjectExpression(args[0]);
      const record = isRecord && eval(`(${code.slice(args[0].start, args[0].end)})`);
      calls.push(`${callee.name}/${args.length} ${JSON.stringify(record)}`);
    },
  });
  return calls.sort();
}

/** The runtime calls of a build, or its errors. */
function outcome(build) {
  try {
    return runtimeCalls(build());
  } catch (error) {
    if (!errorLines(error.message).length) throw error;
    return errorLines(error.message);
  }
}

/** Gives the outcome that both compilers agree on. */
function expectSameOutcome(code, filename, options = {}, config = {}) {
  const expected = outcome(() => withBabel(code, filename, { ...options, root: '.' }));
  const actual = outcome(() => withSwc(code, filename, options, config));
  expect({ code, outcome: actual }).toEqual({ code, outcome: expected });
  return actual;
}

module.exports = { expectSameOutcome, runtimeCalls };

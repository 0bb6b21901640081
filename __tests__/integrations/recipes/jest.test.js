const { coveredFiles, expectSameCoverage, resultsOf } = require('./covered');
const { createApp, edited, recipe, succeed } = require('./hosts');

async function runJest(config, packages) {
  const app = createApp({ ...coveredFiles('jest'), ...config }, ['jest', ...packages]);
  const args = ['-i', '--coverage', '--coverageReporters=json-summary', '--cacheDirectory=cache'];
  await succeed(app.tool('jest', args, { node: process.execPath }));
  return resultsOf(app);
}

test.each([
  ['babel-jest', "'tracemark/babel'", ['@babel/core', '@babel/preset-env']],
  ['@swc/jest', "['tracemark/swc', {}]", ['@swc/core', '@swc/jest']],
])(
  '%s traces, in a mock factory too, with the same coverage',
  async (heading, plugin, packages) => {
    const config = recipe(heading);
    expectSameCoverage(
      await runJest(config, packages),
      await runJest(edited(config, plugin, ''), packages),
    );
  },
);

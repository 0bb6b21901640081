const { NODE_22, createApp, recipe, succeed } = require('./hosts');
const { SHOP, expectStripped, expectTraced } = require('./shop');

test.each([
  ['7', 'bundlers', process.execPath],
  ['8', 'babel-8', NODE_22],
])('Babel %s traces, and strips for production', async (major, host, node) => {
  const files = { ...SHOP, ...recipe('Babel'), 'package.json': '{ "type": "module" }' };
  const app = createApp(files, ['@babel/cli', '@babel/core'], host);
  const babel = (args, env) => succeed(app.tool('@babel/cli', args, { node, env }));
  expect(await babel(['--version'])).toContain(`(@babel/core ${major}.`);

  await babel(['src', '--out-dir', 'lib']);
  await expectTraced(app, 'lib');
  await babel(['src', '--out-dir', 'lib'], { NODE_ENV: 'production' });
  await expectStripped(app, 'lib');
});

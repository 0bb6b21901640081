const { createApp, edited, recipe, succeed } = require('./hosts');
const { SHOP, expectStripped, expectTraced } = require('./shop');

const PACKAGES = ['webpack', 'webpack-cli', 'babel-loader'];
const build = (app, ...args) => succeed(app.tool('webpack-cli', args));

test.each(['webpack', 'webpack with babel-loader'])('%s follows the mode', async (heading) => {
  const app = createApp({ ...SHOP, ...recipe(heading) }, [...PACKAGES, '@babel/core']);
  await build(app, '--mode', 'development');
  await expectTraced(app);
  await build(app, '--mode', 'production');
  await expectStripped(app);
  await build(app);
  await expectStripped(app);
});

test('babel-loader without the mode traces a production build, and says so', async () => {
  const config = edited(recipe('webpack with babel-loader'), 'envName: mode,', '');
  const app = createApp({ ...SHOP, ...config }, [...PACKAGES, '@babel/core']);
  expect(await build(app, '--mode', 'production')).toContain('tracemark: this build is traced');
  await expectTraced(app);
});

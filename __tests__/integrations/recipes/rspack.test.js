const { createApp, edited, recipe, succeed } = require('./hosts');
const { SHOP, expectStripped, expectTraced } = require('./shop');

const PACKAGES = ['@rspack/cli', '@rspack/core'];
const build = (app, args, NODE_ENV) =>
  succeed(app.tool('@rspack/cli', ['build', ...args], { env: { NODE_ENV } }));

async function expectToFollowMode(app) {
  await build(app, ['--mode', 'development'], 'production');
  await expectTraced(app);
  await build(app, ['--mode', 'production'], 'development');
  await expectStripped(app);
  await build(app, []);
  await expectStripped(app);
}

test('the built-in SWC loader follows the mode, whatever NODE_ENV says', () =>
  expectToFollowMode(createApp({ ...SHOP, ...recipe('Rspack') }, PACKAGES)));

test('without `enabled`, it follows NODE_ENV and can trace a production build', async () => {
  const config = edited(recipe('Rspack'), "enabled: mode === 'development'", '');
  const app = createApp({ ...SHOP, ...config }, PACKAGES);
  await build(app, ['--mode', 'production'], 'test');
  await expectTraced(app);
});

test("tracemark/loader follows the mode, with webpack's config", () => {
  const config = { 'rspack.config.cjs': recipe('webpack')['webpack.config.cjs'] };
  return expectToFollowMode(createApp({ ...SHOP, ...config }, [...PACKAGES, '@babel/core']));
});

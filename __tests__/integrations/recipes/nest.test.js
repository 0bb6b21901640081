// A Nest app answers the same with `@trace` anywhere among Nest's own decorators.
const fs = require('node:fs');
const path = require('node:path');
const { createApp, recipe, succeed } = require('./hosts');

const ANSWERS = {
  'shop/till': '403',
  'shop/safe': '403',
  'shop/vault': '403',
  'shop/books': '403',
  'shop/stock': '200 apples',
  'shop/sign': '202 OPEN',
  'shop/both': '203 combined',
  'shop/price/4': '200 number 8',
  'shop/price/four': '400',
  'office/desk': '200 papers',
  'office/drawer': '403',
  'branch/desk': '200 papers',
  'branch/drawer': '403',
};
const ALL_THAT_RAN = [
  'OfficeController.desk',
  'Prices.of',
  'ShopController.both',
  'ShopController.price',
  'ShopController.sign',
  'ShopController.stock',
];
/** No plugin strips a `trace` that is used as a value. */
const NOT_A_DECORATOR = ['ShopController.both'];

const compilerOptions = {
  module: 'commonjs',
  target: 'es2021',
  outDir: 'dist',
  strict: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};
const source = (name) => fs.readFileSync(path.join(__dirname, 'nest-app', name), 'utf8');

async function build(files, flags) {
  const app = createApp(
    {
      'src/main.ts': source('main.ts'),
      'src/shop.ts': source('shop.ts'),
      'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
      ...files,
    },
    [
      '@nestjs',
      '@swc',
      '@babel/core',
      '@types/node',
      'reflect-metadata',
      'rxjs',
      'ts-loader',
      'typescript',
    ],
    'nest',
  );
  await succeed(app.tool('@nestjs/cli', ['build', ...flags]));
  return app;
}

const visit = async (app, NODE_ENV) =>
  JSON.parse(
    await succeed(app.node(['dist/main.js', ...Object.keys(ANSWERS)], { env: { NODE_ENV } })),
  );

test.each(['tsc', 'swc'])('%s with no plugin, in development and production', async (builder) => {
  const app = await build({}, ['-b', builder]);
  for (const mode of ['development', 'production'])
    expect(await visit(app, mode)).toEqual({ answers: ANSWERS, traced: ALL_THAT_RAN });
});

test("the recipe's own config traces", async () => {
  const app = await build(recipe('NestJS'), ['-c', 'nest-cli.trace.json']);
  expect(await visit(app)).toEqual({ answers: ANSWERS, traced: ALL_THAT_RAN });
  expect(app.read('dist/shop.js')).toContain('tracemark/internal');
});

test('with the recipe, a build with no NODE_ENV strips', async () => {
  const app = await build(recipe('NestJS'), ['-b', 'swc']);
  expect(await visit(app)).toEqual({ answers: ANSWERS, traced: NOT_A_DECORATOR });
  expect(app.read('dist/shop.js')).not.toContain('tracemark/internal');
});

test.each([
  [true, ALL_THAT_RAN],
  [false, NOT_A_DECORATOR],
])('the loader before tsc, with `enabled: %s`', async (enabled, traced) => {
  const webpackConfig = `module.exports = (config) => {
    config.module.rules.push({ test: /\\.ts$/, enforce: 'pre', loader: 'tracemark/loader', options: { enabled: ${enabled} } });
    return config;
  };`;
  const app = await build({ 'webpack.config.js': webpackConfig }, ['-b', 'webpack']);
  expect(await visit(app)).toEqual({ answers: ANSWERS, traced });
});

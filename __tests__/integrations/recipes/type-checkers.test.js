// Tools that check types as they compile must judge the user's text, and emit ours.
const path = require('node:path');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { createApp, edited, modulesOf, recipe, succeed } = require('./hosts');
const { FAULTS, RESULT, SPANS, TYPED_SHOP, linesOf, tsconfig } = require('./typed-shop');

function createTypedApp(files, bundler, tools) {
  const packages = [...bundler, '@babel/core', 'react', '@types/react'];
  const app = createApp({ ...TYPED_SHOP, ...tsconfig(), ...files }, packages);
  for (const name of [...tools, 'typescript', 'tslib'])
    app.link(name, path.join(modulesOf('toolchains'), name));
  return app;
}

function expectOwnDeclarations(app) {
  const declared = app.read('dist/cart.d.ts');
  expect(declared).toContain('total(all: number[]): number;');
  expect(declared).toMatch(/fetchPrice: [^]* => Promise<number>;/);
  expect(declared).not.toMatch(/_tm|any|nocheck/);
}

describe('ts-loader', () => {
  const configs = (options) => ({
    'recipe.cjs': recipe('webpack')['webpack.config.cjs'],
    'config.cjs': `const recipe = require('./recipe.cjs');
Object.assign(recipe.module.rules[0], ${JSON.stringify({ options })});
recipe.module.rules.push({ test: /\\.[jt]sx?$/, exclude: /node_modules/, loader: 'ts-loader' });
const resolve = { extensions: ['.ts', '.tsx', '.js'] };
module.exports = { ...recipe, resolve, target: 'node', devtool: 'source-map' };`,
  });
  const WEBPACK = ['webpack-cli', 'webpack'];
  const RSPACK = ['@rspack/cli', '@rspack/core'];
  const build = (app, [cli], mode) => app.tool(cli, ['build', '-c', 'config.cjs', '--mode', mode]);

  const files = { ...configs(), ...tsconfig({ noEmitOnError: true }) };

  test('builds, with true lines and declarations', async () => {
    const app = createTypedApp(files, WEBPACK, ['ts-loader']);
    await succeed(build(app, WEBPACK, 'development'));
    expect(await linesOf(app)).toEqual([...SPANS, RESULT]);
    expectOwnDeclarations(app);

    const lines = app.read('dist/main.js').split('\n');
    const index = lines.findIndex((line) => line.includes('n * 2'));
    const position = { line: index + 1, column: lines[index].indexOf('n * 2') };
    const original = originalPositionFor(new TraceMap(app.read('dist/main.js.map')), position);
    expect(original).toMatchObject({ source: expect.stringContaining('cart.ts'), line: 9 });
  });

  test("under `auto`, reports the user's errors at their lines, and no others", async () => {
    const app = createTypedApp({ ...configs({ auto: 'all' }), ...FAULTS }, WEBPACK, ['ts-loader']);
    const { status, stdout } = await build(app, WEBPACK, 'development');
    const errors = [...stdout.matchAll(/ERROR in \S*src.(\S+\(\d+,\d+\))\s+(TS\d+)/g)];
    expect(errors.map(([, place, code]) => `${place} ${code}`).sort()).toEqual([
      'cart.ts(9,3) TS2322',
      'half.js(6,12) TS2339',
      'run.tsx(20,9) TS2322',
    ]);
    expect(stdout).toContain('with 3 errors');
    expect(status).toBe(1);
  });

  // There it prints no errors and writes no declarations, with or without tracemark.
  test("under Rspack, it refuses to emit just the file that has the user's error", async () => {
    const app = createTypedApp({ ...files, 'src/half.js': FAULTS['src/half.js'] }, RSPACK, [
      'ts-loader',
    ]);
    const { stdout } = await build(app, RSPACK, 'development');
    expect(stdout).toMatch(/emitted no output for \S+half\.js/);
    expect(stdout).toContain('with 1 error');
  });

  test('builds a stripped program', async () => {
    const app = createTypedApp(files, WEBPACK, ['ts-loader']);
    await succeed(build(app, WEBPACK, 'production'));
    expect(app.read('dist/main.js')).not.toMatch(/tracemark|checkout/);
    expect(app.read('dist/main.js')).toContain('.reduce(');
    expectOwnDeclarations(app);
  });
});

describe('Rollup', () => {
  function createRollupApp(plugin, files, options = '') {
    let config = edited(recipe('Rollup'), '[tracemark()]', `[typescript(${options}), tracemark()]`);
    config = edited(config, 'import', `import typescript from '${plugin}';\nimport`);
    config = edited(config, '/^tracemark/', '/^tracemark|^react/');
    config = edited(config, 'input:', "jsx: 'react-jsx', input:");
    const all = { ...config, 'package.json': '{ "type": "module" }', ...files };
    return createTypedApp(all, ['rollup'], [plugin]);
  }
  const build = (app) => app.tool('rollup', ['-c', '--environment', 'NODE_ENV:development']);

  test("rollup-plugin-typescript2 builds, and reports the user's error at its line", async () => {
    const app = createRollupApp('rollup-plugin-typescript2', {}, "{ include: ['**/*'] }");
    await succeed(build(app));
    expect(await linesOf(app)).toEqual([...SPANS, RESULT]);
    expectOwnDeclarations(app);

    app.write({ 'src/cart.ts': FAULTS['src/cart.ts'] });
    const { status, stderr } = await build(app);
    expect(stderr).toMatch(/cart\.ts\S*:\S*9\S*:\S*3.*TS2322/);
    expect(status).toBe(1);
  });

  test('@rollup/plugin-typescript gives true lines, and what it hides is reported', async () => {
    const app = createRollupApp('@rollup/plugin-typescript', {
      ...tsconfig({ removeComments: false, target: 'esnext', jsx: 'preserve' }),
    });
    expect(await succeed(build(app))).not.toMatch(/TS\d+|plugin-typescript/);
    expect(await linesOf(app)).toEqual([...SPANS, RESULT]);
    expect(app.read('dist/main.js')).toMatch(/name: "<b>",\s+file: "src\/run.tsx",\s+line: 16/);

    app.write(tsconfig({ removeComments: true }));
    const warnings = (await succeed(build(app))).match(/src\S+(?=: @rollup\S+ dropped)/g);
    expect(warnings.sort()).toEqual(['src/cart.ts:8', 'src/half.js:5', 'src/run.tsx:9']);
  });
});

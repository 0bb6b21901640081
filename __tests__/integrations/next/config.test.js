// What withTracemark makes of a config. Only Next.js's version number is made up here.
const { ROOT, createProject } = require('../../support/project');

let project;
afterEach(() => project.remove());

/** Loads a next.config.js in app/, from the folder above, and prints the value of `expression`. */
async function load(expression, { version = '16.5.2', turbopack = true, files, env } = {}) {
  project?.remove();
  project = createProject(
    {
      'package-lock.json': '{}',
      'node_modules/next/package.json': JSON.stringify({ version }),
      'node_modules/next/dist/lib/find-root.js': `module.exports = require(${JSON.stringify(
        require.resolve('next/dist/lib/find-root'),
      )});`,
      'app/next.config.js': `const { withTracemark } = require('tracemark/next');
        const SWC = { compiler: 'swc' };
        const hook = (config, isServer = false) =>
          config.webpack({ cache: { type: 'filesystem', version: '1' }, module: { rules: [] } }, { isServer });
        Promise.resolve(${expression}).then((value) => console.log(JSON.stringify(value)));`,
      ...files,
    },
    ['react', 'babel-plugin-react-compiler'].filter((name) => !env?.WITHOUT?.includes(name)),
  );
  const { status, stdout, stderr } = await project.node(['app/next.config.js'], {
    env: { NEXT_RUNTIME: 'nodejs', TURBOPACK: turbopack ? 'auto' : undefined, ...env },
  });
  if (status !== 0 || stderr) throw new Error(stderr);
  return JSON.parse(stdout);
}

const wasm = (options) => ['tracemark/swc', { enabled: true, root: 'app', ...options }];
const resolveAlias = {
  'tracemark/internal': 'tracemark/internal',
  'tracemark/internal/react': 'tracemark/internal/react',
};
const ourRule = (rules) => Object.values(rules)[0];

test('an object stays an object, keeps its settings and is not changed', async () => {
  const config = await load(`withTracemark(Object.freeze({
    basePath: '/a',
    turbopack: { rules: { '*.svg': ['svgr'] } },
    experimental: Object.freeze({ taint: true, swcPlugins: Object.freeze([['other', { a: 1 }]]) }),
  }), { auto: 'all', compiler: 'swc' })`);
  expect(config).toEqual({
    basePath: '/a',
    turbopack: { rules: { '*.svg': ['svgr'] }, resolveAlias },
    experimental: { taint: true, swcPlugins: [wasm({ auto: 'all' }), ['other', { a: 1 }]] },
  });
});

test('a function gets its arguments, stays sync or async, and the phase sets the mode', async () => {
  const [sync, async, promised] = await load(`Promise.all([
    withTracemark((phase, { a }) => ({ env: { phase, a } }), SWC)('phase-production-build', { a: 1 }).experimental,
    withTracemark(async (phase, { a }) => ({ env: { phase, a } }), SWC)('phase-development-server', { a: 1 }),
    withTracemark(Promise.resolve({ basePath: '/a' }), SWC),
  ])`);
  expect(sync.swcPlugins).toEqual([wasm({ enabled: false })]);
  expect(async).toEqual({
    env: { phase: 'phase-development-server', a: 1 },
    turbopack: { resolveAlias },
    experimental: { swcPlugins: [wasm()] },
  });
  expect(promised).toEqual({
    basePath: '/a',
    turbopack: { resolveAlias },
    experimental: { swcPlugins: [wasm()] },
  });
});

test('a plugin that is already listed runs once, with its options under ours', async () => {
  const listed = `{ experimental: { swcPlugins: [['tracemark/swc', { auto: 'all', exclude: 'a' }]] } }`;
  const wrapped = (outer) =>
    `withTracemark(withTracemark(${listed}), { auto: undefined, exclude: 'b', ...${outer} })`;
  const config = await load(wrapped('SWC'));
  expect(config.experimental.swcPlugins).toEqual([wasm({ auto: 'all', exclude: 'b' })]);
  expect(config.turbopack.rules).toEqual({});

  const byLoader = await load(wrapped('{}'));
  expect(byLoader.experimental.swcPlugins).toEqual([]);
  expect(Object.keys(byLoader.turbopack.rules)).toHaveLength(1);
  const options = { auto: 'all', exclude: 'b' };
  expect(ourRule(byLoader.turbopack.rules)[0].loaders[0].options).toMatchObject(options);

  const hooked = await load(`hook(${wrapped('{}')})`, { turbopack: false });
  expect(hooked.module.rules).toMatchObject([{ use: [{ options }] }]);
  expect(hooked.plugins).toHaveLength(1);
});

const OTHER_TOOL = { turbopack: false, env: { NEXT_RUNTIME: undefined } };

test.each([
  ['{}', {}, 'loader'],
  ['{}', { turbopack: false }, 'loader'],
  ['{}, { auto: "all" }', { turbopack: false }, 'loader'],
  ['{}, { enabled: false }', {}, 'loader'],
  ['{}', OTHER_TOOL, 'swc'],
  ['{}', { turbopack: false, env: { NEXT_RSPACK: '1' } }, 'swc'],
  ['{ reactCompiler: true }', OTHER_TOOL, 'loader'],
  ['{}, { compiler: "loader" }', OTHER_TOOL, 'loader'],
  ['{}, SWC', { version: '16.4.0' }, 'swc'],
  ['{}, SWC', { version: '17.0.0-canary.1' }, 'swc'],
  ['{ reactCompiler: false }, SWC', { turbopack: false }, 'swc'],
])('withTracemark(%s) with %j uses %s', async (args, settings, expected) => {
  const expression = `[withTracemark(${args})].map((it) => [it, it.webpack && hook(it).module])`;
  const text = JSON.stringify(await load(expression, settings));
  const used = text.match(/(?<="tracemark\/)(swc|loader)|(?<=integrations\/)loader/g);
  expect([...new Set(used)]).toEqual([expected]);
});

test.each([
  ['{}', { version: '16.4.0-canary.9' }, 'this is 16.4.0-canary.9'],
  ['{}', { version: '15.5.0' }, 'needs Next.js 16.4'],
  ['{ reactCompiler: true }', {}, '`reactCompiler` runs before'],
  ['{ experimental: { useWasmBinary: true } }', {}, 'useWasmBinary'],
  ['{}', { files: { 'app/babel.config.js': '' } }, 'with babel.config.js'],
])('%s with %j uses the loader, and says why not the Wasm', async (config, settings, reason) => {
  const [result, error] = await load(
    `[withTracemark(${config}), (() => { try { withTracemark(${config}, SWC) } catch (e) { return e.message } })()]`,
    settings,
  );
  expect(JSON.stringify(result)).toContain('tracemark/loader');
  expect(JSON.stringify(result)).not.toContain('tracemark/swc');
  expect(error).toContain(reason);
});

test('a `webpack` hook with no `turbopack` key is left for Next.js to refuse', async () => {
  expect(await load('withTracemark({ webpack: (config) => config })')).not.toHaveProperty(
    'turbopack',
  );
});

test.each([
  [{ include: 'src/(shop)' }, ['src/(shop)/a.js'], ['src/b.js', 'lib/src/(shop)/a.js']],
  [{ include: ['./src/[id]/*.js', 'lib/'] }, ['src/[id]/a.js', 'src/i/a.js', 'lib/a.js'], ['b.js']],
  [{ include: ['src', '**/a.js'] }, ['src/b.js', 'lib/a.js'], []],
  [{ include: ['src', '../shared'] }, ['src/b.js', '../shared/a.js'], []],
  [{ exclude: ['a', 'b/**', 'c/*.md'] }, ['ab/a.js', 'c/a.js', 'd/a/a.js'], ['a/a.js', 'b/a.js']],
])('under %j Turbopack sends on %j, and not %j', async (options, sent, held) => {
  const files = [...sent, ...held];
  const passed = await load(`${JSON.stringify(files)}.filter((file) => {
    const { rules } = withTracemark({}, ${JSON.stringify(options)}).turbopack;
    const name = require('node:path').posix.join('app', file);
    return Object.values(rules)[0][0].condition.all.every(
      ({ path, not }) => (!path || path.test(name)) && !not?.path?.test(name),
    );
  })`);
  expect(passed).toEqual(sent);
});

test.each([
  ['16.3.8', 'turbopack: { rules }', (config) => config.turbopack.rules],
  ['15.5.0', 'experimental: { turbo: { rules } }', (config) => config.turbopack.rules],
  ['15.0.0', 'experimental: { turbo: { rules } }', (config) => config.experimental.turbo.rules],
])("in %s, our rule goes ahead of the user's in `%s`", async (version, setting, rulesOf) => {
  const rules = { '*.tsx': ['a'], '*.{js,jsx,ts,tsx,mjs,cjs,mts,cts}': ['b'] };
  const expression = `((rules) => withTracemark({ ${setting} }))(${JSON.stringify(rules)})`;
  const [ours, ...theirs] = Object.entries(rulesOf(await load(expression, { version })));
  expect(JSON.stringify(ours)).toContain('tracemark/loader');
  expect(Object.fromEntries(theirs)).toEqual(rules);
});

test("the user's webpack hook runs, and React Compiler gets their options in the browser alone", async () => {
  const [browser, server] = await load(
    `[false, true].map((isServer) => hook(withTracemark({
      reactCompiler: { compilationMode: 'annotation' },
      webpack: (config, { isServer }) => ({ ...config, module: { rules: [{ isServer }] } }),
    }), isServer).module.rules)`,
    { turbopack: false },
  );
  expect([browser[0], server[0]]).toEqual([{ isServer: false }, { isServer: true }]);
  const options = {
    enabled: true,
    root: `${project.folder}/app`,
    nextBabel: true,
    nextDirect: true,
    nextSplice: false,
    nextBuild: expect.stringMatching(/^[0-9a-f]{16}$/),
  };
  expect(server[1].use[0].options).toEqual(options);
  expect(browser[1].use[0].options).toEqual({
    ...options,
    nextReactCompiler: {
      plugin: require.resolve('babel-plugin-react-compiler', { paths: [ROOT] }),
      options: {
        compilationMode: 'annotation',
        environment: { enableNameAnonymousFunctions: true },
      },
    },
  });
});

test("warns that the Rust React Compiler needs Babel's beside it", async () => {
  const config = '{ reactCompiler: true, experimental: { turbopackRustReactCompiler: true } }';
  const env = { WITHOUT: 'babel-plugin-react-compiler' };
  await expect(load(`withTracemark(${config})`, { env })).rejects.toThrow('does not memoise');
  await load(`withTracemark(${config}, { enabled: false })`, { env });
});

test.each([
  ['withTracemark({}, { atuo: "all" })', 'Did you mean `auto`?'],
  ['withTracemark(() => ({}), { enabled: "yes" })', '`enabled` must be true or false'],
  ['withTracemark({}, { compiler: "babel" })', '`compiler` must be "swc" or "loader"'],
  ['withTracemark(null)', 'takes a Next.js config'],
  ['withTracemark(() => {})("phase-test")', 'takes a Next.js config'],
  ['withTracemark({ auto: "all" })', 'second argument'],
])('%s is refused', (expression, message) => expect(load(expression)).rejects.toThrow(message));

test("in Next.js 15, Turbopack's lint of its own code hides no real error", async () => {
  const service = 'next/dist/server/lib/dev-bundler-service';
  const files = { [`node_modules/${service}.js`]: 'exports.DevBundlerService = class {};' };
  const lint =
    '[turbopack-node]/transforms/transforms.ts:53:10\nlint TP1006 path.join is very dynamic';
  const firstErrors = `withTracemark({}) && Promise.all(${JSON.stringify([[lint], [lint, 'real']])}.map((messages) => {
    const hotReloader = { getCompilationErrors: async () => messages.map((message) => ({ message })) };
    return Object.assign(new (require('${service}').DevBundlerService)(), { bundler: { hotReloader } }).getCompilationError('/');
  }))`;
  expect(await load(firstErrors, { version: '15.5.0', files })).toEqual([
    null,
    { message: 'real' },
  ]);
});

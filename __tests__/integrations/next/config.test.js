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
        const hook = (config, isServer = false) =>
          config.webpack({ cache: { type: 'filesystem', version: '1' }, module: { rules: [] } }, { isServer });
        Promise.resolve(${expression}).then((value) => console.log(JSON.stringify(value)));`,
      ...files,
    },
    ['react', 'babel-plugin-react-compiler'].filter((name) => !env?.WITHOUT?.includes(name)),
  );
  const { status, stdout, stderr } = await project.node(['app/next.config.js'], {
    env: { TURBOPACK: turbopack ? 'auto' : undefined, ...env },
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
  }), { auto: 'all' })`);
  expect(config).toEqual({
    basePath: '/a',
    turbopack: { rules: { '*.svg': ['svgr'] }, resolveAlias },
    experimental: { taint: true, swcPlugins: [wasm({ auto: 'all' }), ['other', { a: 1 }]] },
  });
});

test('a function gets its arguments, stays sync or async, and the phase sets the mode', async () => {
  const [sync, async, promised] = await load(`Promise.all([
    withTracemark((phase, { a }) => ({ env: { phase, a } }))('phase-production-build', { a: 1 }).experimental,
    withTracemark(async (phase, { a }) => ({ env: { phase, a } }))('phase-development-server', { a: 1 }),
    withTracemark(Promise.resolve({ basePath: '/a' })),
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
  const expression = `withTracemark(withTracemark(${listed}), { auto: undefined, exclude: 'b' })`;
  const config = await load(expression);
  expect(config.experimental.swcPlugins).toEqual([wasm({ auto: 'all', exclude: 'b' })]);

  const old = await load(expression, { version: '16.3.8' });
  expect(old.experimental.swcPlugins).toEqual([]);
  expect(Object.keys(old.turbopack.rules)).toHaveLength(1);
  expect(ourRule(old.turbopack.rules)[0].loaders[0].options).toMatchObject({ exclude: 'b' });
});

test.each([
  ['{}', { version: '16.4.0' }, 'Wasm'],
  ['{}', { version: '17.0.0-canary.1' }, 'Wasm'],
  ['{ reactCompiler: false }', {}, 'Wasm'],
  ['{}', { version: '16.4.0-canary.9' }, 'loader'],
  ['{}', { version: '15.5.0' }, 'loader'],
  ['{ reactCompiler: true }', {}, 'loader'],
  ['{ experimental: { useWasmBinary: true } }', {}, 'loader'],
  ['{}', { files: { 'app/babel.config.js': '' } }, 'loader'],
])('%s with %j uses the %s', async (config, settings, expected) => {
  const text = JSON.stringify(await load(`withTracemark(${config})`, settings));
  expect([...new Set(text.match(/tracemark\/(swc|loader)/g))]).toEqual([
    expected === 'Wasm' ? 'tracemark/swc' : 'tracemark/loader',
  ]);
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
  const options = { enabled: true, root: `${project.folder}/app` };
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
  ['withTracemark(null)', 'takes a Next.js config'],
  ['withTracemark(() => {})("phase-test")', 'takes a Next.js config'],
  ['withTracemark({ auto: "all" })', 'second argument'],
])('%s is refused', (expression, message) => expect(load(expression)).rejects.toThrow(message));

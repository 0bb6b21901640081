const vm = require('node:vm');
const esbuild = require('esbuild');
const { createProject } = require('../support/project.js');

/** Text that only that part of the runtime holds. */
const SIGNS = {
  record: 'disabled-by-default-devtools.timeline',
  sendTo: 'sendBeacon',
  report: 'no spans have finished',
  marky: 'name must be non-empty',
  otel: 'code.file.path',
  throttle: 'untilSample',
  hint: 'over a million calls',
};
const using = (name, from) => `import { ${name} } from '${from}'; globalThis.used = ${name};`;
const APPS = {
  measure: using('measure', 'tracemark'),
  record: using('record', 'tracemark'),
  sendTo: using('sendTo', 'tracemark'),
  report: using('report', 'tracemark'),
  marky: using('stop', 'tracemark/marky'),
  otel: using('sendToOtel', 'tracemark/otel'),
  annotated: using('enter', 'tracemark/internal'),
  throttle: using('throttledSite', 'tracemark/internal'),
  hint: using('autoSite', 'tracemark/internal'),
  unused: `
    import { record, sendTo } from 'tracemark';
    import { stop } from 'tracemark/marky';
    import { sendToOtel } from 'tracemark/otel';`,
};

const project = createProject({
  ...Object.fromEntries(Object.entries(APPS).map(([name, code]) => [`${name}.mjs`, code])),
  'vite.mjs': `
    import { build } from 'vite';
    const bundles = {};
    for (const name of process.argv.slice(2)) {
      const settings = { write: false, rolldownOptions: { input: name + '.mjs' } };
      bundles[name] = (await build({ logLevel: 'error', build: settings })).output[0].code;
    }
    console.log(JSON.stringify(bundles));`,
});
project.link('vite');
afterAll(project.remove);

function withEsbuild(name) {
  const settings = {
    absWorkingDir: project.folder,
    bundle: true,
    logLevel: 'error',
    minify: true,
    write: false,
  };
  const entryPoints = [`${name}.mjs`];
  return esbuild.buildSync({ ...settings, entryPoints, format: 'esm' }).outputFiles[0].text;
}

test.each([
  ['esbuild', (names) => Object.fromEntries(names.map((name) => [name, withEsbuild(name)]))],
  ['Vite', async (names) => JSON.parse((await project.node(['vite.mjs', ...names])).stdout)],
])('%s bundles only the parts that an app imports', async (_, bundleAll) => {
  const bundles = await bundleAll(Object.keys(APPS));
  for (const [name, code] of Object.entries(bundles)) {
    const parts = Object.keys(SIGNS).filter((part) => code.includes(SIGNS[part]));
    expect([name, parts]).toEqual([name, name in SIGNS ? [name] : []]);
  }
  expect(bundles.unused.trim()).toBe('');
  // Bundlers polyfill a bare `process`, and Next.js warns of one in edge code.
  expect(bundles.sendTo + bundles.marky).not.toMatch(/[^"'`]\bprocess\b|["'`]node:/);
});

test("sendTo works in Next.js's edge runtime", async () => {
  const { EdgeRuntime } = require('next/dist/compiled/edge-runtime');
  const server = await require('../support/web/server.js').startServer();
  project.write({
    'edge.mjs': `
      import { measure, sendTo } from 'tracemark';
      const stop = sendTo('${server.url}', { timeout: 60000 });
      measure('at the edge', () => {});
      globalThis.sent = stop();`,
  });
  const refuse = () => JSON.parse('{');
  const extend = (globals) => Object.assign(globals, { process: { env: {}, on: refuse } });
  const { context } = new EdgeRuntime({ extend });
  await vm.runInContext(`${withEsbuild('edge')}; sent`, context);
  await server.close();
  expect(server.posts).toMatchObject([{ spans: [{ name: 'at the edge' }] }]);
});

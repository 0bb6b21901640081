// An app that every Next.js from 15 on can run, and what it must report. It stands in apps/web of a
// workspace, and is started from the workspace's root. scripts/compatibility.js uses it too.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { createApp, openPage, spanFrom } = require('../../support/next');

/** Text that a minifier leaves in the runtime, or in code that calls it. */
const RUNTIME = /tracemark(?!-next-)|trackGroup|still part/;

function createSmallApp({ host, config = {}, options = {}, files = {} } = {}) {
  const app = createApp({ sources: [path.join(__dirname, 'small-app')], at: 'apps/web', host });
  const [major, minor] = app.version.split('.').map(Number);
  const { reactCompiler, ...rest } = config;
  const all = { typescript: { ignoreBuildErrors: true }, ...rest };
  all.experimental = {
    ...(major * 100 + minor >= 1605 && { agentUpgrade: false }),
    ...all.experimental,
  };
  if (reactCompiler) (major < 16 ? all.experimental : all).reactCompiler = reactCompiler;
  app.write({
    '../../package.json': '{ "private": true, "workspaces": ["apps/*"] }',
    'next.config.mjs':
      "import { withTracemark } from 'tracemark/next';\n" +
      `export default withTracemark(${JSON.stringify(all)}, ${JSON.stringify(options)});`,
    ...files,
  });
  return app;
}

/** As pnpm installs it: the app depends on tracemark, and the workspace's packages cannot resolve it. */
function moveTracemarkIntoApp(app) {
  const within = (folder) => path.join(folder, 'node_modules/tracemark');
  fs.mkdirSync(path.dirname(within(app.folder)));
  fs.renameSync(within(app.workspace), within(app.folder));
}

async function checkDev(app, bundler, browser, { isMemoised = false, more } = {}) {
  const server = await app.dev(bundler);
  let page;
  try {
    const response = await fetch(server.url);
    assert.equal(response.status, 200);
    page = await openPage(browser, server.url);
    const assertPlace = ({ file, line }, ...place) =>
      assert.deepEqual({ file, line }, app.place(...place));
    const serverSpan = (name) => spanFrom(app.serverSpans, name);

    assertPlace(await page.span('still part', 'mount'), 'app/counter.tsx', '<Still');
    assertPlace(await serverSpan('Page'), 'app/page.tsx', 'function Page');
    assertPlace(await serverSpan('Stock.count'), 'app/page.tsx', 'count(): number');
    await page.forgetSpans();
    await page.click('button');
    await page.getByText('Count: 4').waitFor();
    await page.span('counter', 'update');
    assertPlace(await page.span('bump'), 'app/counter.tsx', 'const bump');
    assertPlace(await serverSpan('add'), 'app/add.js', 'function add');

    const spans = await page.spans();
    assert.equal(spans.filter(({ name }) => name === 'bump').length, 1);
    assert.equal(!spans.some(({ name }) => name === 'Still'), isMemoised, 'whether it is memoised');
    assert.deepEqual(page.problems, []);
    assert.doesNotMatch(server.output, /Invalid next\.config/);
    if (bundler === 'turbopack' && namesFilesRight(app, isMemoised)) checkSourceMaps(app);
    await more?.({ page, server, serverSpan });
  } catch (error) {
    throw new Error(`${error.message}\n\n${server.output}`, { cause: error });
  } finally {
    await page?.close();
    await server.stop();
  }
}

/** Without tracemark too, 15.0 misnames a workspace's files, and 15.5 those of React Compiler. */
function namesFilesRight({ version }, isMemoised) {
  return !version.startsWith(isMemoised ? '15.' : '15.0.');
}

/** The error overlay finds a traced file by its name in these. */
function checkSourceMaps(app) {
  const maps = fs
    .readdirSync(path.join(app.folder, '.next'), { recursive: true })
    .filter((name) => /static.*\.js\.map$/.test(name));
  const names = maps.flatMap(
    (name) => app.read(`.next/${name}`).match(/(?<=")[a-z]+:\/\/[^"]*counter\.tsx(?=")/g) ?? [],
  );
  const folders = names.map((name) => name.slice(name.indexOf('/apps/web')));
  assert.deepEqual([...new Set(folders)], ['/apps/web/app/counter.tsx']);
}

async function checkBuild(app, bundler, env) {
  const { status, output } = await app.build(bundler, env);
  assert.equal(status, 0, output);
  assert.notEqual(app.builtFiles(/Count: /, 'static').length, 0);
  for (const part of ['static', 'server']) assert.equal(app.builtFiles(RUNTIME, part).join(), '');
  assert.equal(app.serverSpans().length, 0);
}

/** Has the app's copy of the loader note each file that it is given. Returns the way to list them. */
function watchLoader(app) {
  const installed = path.join(app.workspace, 'node_modules/tracemark');
  const log = path.join(installed, 'loaded.txt');
  fs.writeFileSync(log, '');
  fs.appendFileSync(
    path.join(installed, 'dist/cjs/integrations/loader.js'),
    `const watched = module.exports;
    module.exports = function (...values) {
      require('node:fs').appendFileSync(${JSON.stringify(log)}, this.resourcePath + '\\n');
      return watched.apply(this, values);
    };`,
  );
  return () =>
    [...new Set(fs.readFileSync(log, 'utf8').split('\n').slice(0, -1))]
      .map((file) => path.relative(app.folder, file))
      .sort();
}

module.exports = {
  RUNTIME,
  checkBuild,
  checkDev,
  createSmallApp,
  moveTracemarkIntoApp,
  watchLoader,
};

// Real Next.js apps in temporary folders. No jest here: scripts/compatibility.js uses this too.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { stripVTControlCharacters } = require('node:util');
const { QUICK_START, ROOT, run } = require('./project');

const PATIENCE = 120_000;
const PACKAGES = ['next', 'react', 'react-dom', 'babel-plugin-react-compiler', 'typescript'];
const TYPES = ['@types/node', '@types/react'];
const OTHER_COMPILER = {
  swc: ['dist/cjs/integrations/loader.js', 'dist/esm/integrations/loader.js'],
  loader: ['plugin-swc/tracemark.wasm'],
};
const GENERATED = /[\\/](node_modules|\.next)$/;

const preloading = (file) => ({
  NODE_OPTIONS: `--require ${JSON.stringify(require.resolve(file))}`,
});
/** An `env` for benchmarks. The tests' own loads tracemark, and writes each span to a file. */
const OFFLINE = preloading('./next-offline');

const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));

/** Turbopack follows no symlink out of its root. Hard links are as good as copies, and quick. */
function linkTree(from, to) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [from, to].map((folder) => path.join(folder, entry.name));
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isFile()) linkFile(source, target);
  }
}

function linkFile(source, target) {
  try {
    fs.linkSync(source, target);
  } catch {
    fs.copyFileSync(source, target);
  }
}

function dependenciesOf(folder) {
  const { dependencies, optionalDependencies } = readJson(path.join(folder, 'package.json'));
  return Object.keys({ ...dependencies, ...optionalDependencies });
}

/** Installs `names` and all that they depend on, from the node_modules of `host`. */
function installFrom(host, names, folder) {
  for (const name of names) {
    const [from, to] = [host, folder].map((base) => path.join(base, 'node_modules', name));
    if (fs.existsSync(to) || !fs.existsSync(from)) continue;
    linkTree(from, to);
    installFrom(host, dependenciesOf(from), folder);
  }
}

function copyTracemark(folder) {
  const { files } = readJson(path.join(ROOT, 'package.json'));
  for (const name of ['package.json', ...files].filter((n) => fs.existsSync(path.join(ROOT, n)))) {
    const target = path.join(folder, 'node_modules/tracemark', name);
    fs.cpSync(path.join(ROOT, name), target, { recursive: true });
  }
}

/**
 * A workspace whose app, in its folder `at`, is made of the folders `sources`. It has no Babel but
 * the one inside Next.js. Commands run in the workspace's root.
 */
function createApp({ sources = [], at = '.', host = ROOT, install = copyTracemark } = {}) {
  const workspace = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tracemark-next-')));
  const folder = path.join(workspace, at);
  const spanFile = path.join(workspace, 'node_modules', 'spans.jsonl');
  install(workspace);
  installFrom(host, PACKAGES, workspace);
  installFrom(ROOT, [...PACKAGES, ...TYPES, ...dependenciesOf(ROOT)], workspace);
  for (const source of sources)
    fs.cpSync(source, folder, { recursive: true, filter: (file) => !GENERATED.test(file) });

  const { version } = readJson(path.join(workspace, 'node_modules/next/package.json'));
  const flags = version.startsWith('15.')
    ? { turbopack: ['--turbopack'], webpack: [] }
    : { turbopack: [], webpack: ['--webpack'] };
  const command = (name, bundler) => [
    path.join(workspace, 'node_modules/next/dist/bin/next'),
    name,
    at,
    ...(flags[bundler] ?? []),
  ];
  const settings = (env) => {
    fs.writeFileSync(spanFile, '');
    return {
      cwd: workspace,
      env: {
        ...process.env,
        ...QUICK_START,
        NODE_ENV: undefined,
        JEST_WORKER_ID: undefined,
        ...preloading('./next-preload'),
        NEXT_TELEMETRY_DISABLED: '1',
        NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
        npm_config_offline: 'true',
        SPAN_FILE: spanFile,
        ...env,
      },
    };
  };

  const app = {
    workspace,
    folder,
    version,
    read: (name) => fs.readFileSync(path.join(folder, name), 'utf8'),
    write(files) {
      for (const [name, text] of Object.entries(files)) {
        fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
        fs.writeFileSync(path.join(folder, name), text);
      }
    },
    edit(name, from, to) {
      if (!app.read(name).includes(from)) throw new Error(`${name} does not hold ${from}`);
      app.write({ [name]: app.read(name).replace(from, to) });
    },
    /** The `file` and `line` of a span for the first line that holds `text`. */
    place: (file, text) => ({
      file,
      line:
        1 +
        app
          .read(file)
          .split('\n')
          .findIndex((line) => line.includes(text)),
    }),
    /** Deletes a file of the installed tracemark, to prove that nothing needed it. */
    without: (name) => fs.rmSync(path.join(workspace, 'node_modules/tracemark', name)),
    /** Deletes the other compiler, so that whatever is traced or stripped proves this one ran. */
    keepOnly: (compiler) => OTHER_COMPILER[compiler].forEach(app.without),
    serverSpans: () => fs.readFileSync(spanFile, 'utf8').split('\n').slice(0, -1).map(JSON.parse),
    async build(bundler, env) {
      const result = await run(process.execPath, command('build', bundler), settings(env));
      const output = stripVTControlCharacters(result.stdout + result.stderr);
      return { status: result.status, output };
    },
    /** The built scripts under `part` of .next that match `pattern`. */
    builtFiles: (pattern, part = '.') =>
      fs
        .readdirSync(path.join(folder, '.next', part), { recursive: true })
        .map((name) => path.join('.next', part, name))
        .filter((name) => name.endsWith('.js') && fs.statSync(path.join(folder, name)).isFile())
        .filter((name) => pattern.test(app.read(name))),
    dev: (bundler, env) => serve(command('dev', bundler), settings(env)),
    start: () => serve(command('start'), settings()),
    remove: () => fs.rmSync(workspace, { recursive: true, force: true, maxRetries: 5 }),
  };
  // Next.js finds the workspace's root by its lock file.
  if (!fs.existsSync(path.join(workspace, 'package.json')))
    fs.writeFileSync(path.join(workspace, 'package.json'), '{ "private": true }');
  fs.writeFileSync(path.join(workspace, 'package-lock.json'), '{}');
  return app;
}

async function serve(args, settings) {
  const port = await freePort();
  const address = ['--hostname', '127.0.0.1', '--port', port];
  // In a process group of its own, so that its workers end with it.
  const child = spawn(process.execPath, [...args, ...address], { ...settings, detached: true });
  const exited = once(child, 'exit');
  const server = {
    url: `http://127.0.0.1:${port}`,
    output: '',
    async stop() {
      if (child.exitCode === null && !child.signalCode) process.kill(-child.pid, 'SIGKILL');
      await exited;
    },
  };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => (server.output += stripVTControlCharacters(String(text))));
  try {
    await until(() => /Ready in/.test(server.output) || child.exitCode !== null);
    if (child.exitCode !== null) throw new Error('Next.js exited.');
  } catch (error) {
    await server.stop();
    throw new Error(`Next.js did not start:\n${server.output}`, { cause: error });
  }
  return server;
}

async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return String(port);
}

/** Resolves with the first truthy result of `check`. */
async function until(check, describe = () => check, patience = PATIENCE) {
  for (const end = Date.now() + patience; Date.now() < end; await sleep(50)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${await describe()}`);
}

/** Waits for a span of that name, and phase if one is given, among what `read` gives. */
function spanFrom(read, name, phase) {
  const matches = (span) => span.name === name && (!phase || span.props?.phase === phase);
  const names = async () => [...new Set((await read()).map((span) => span.name))].join(', ');
  return until(
    async () => (await read()).findLast(matches),
    async () => `the span "${name}" ${phase ?? ''}. There were: ${await names()}`,
    60_000,
  );
}

/** A tab that gathers its spans, and in `problems` all that React or Next.js complains of. */
async function openPage(browser, url) {
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    const isComplaint = ['error', 'warning'].includes(message.type());
    if (isComplaint && !/favicon/.test(message.location().url)) problems.push(message.text());
  });
  const runtime = fs.readFileSync(path.join(ROOT, 'dist/tracemark.min.js'), 'utf8');
  await page.addInitScript(
    `${runtime}; window.spans = []; tracemark.subscribe((span) => window.spans.push(span));`,
  );
  await page.goto(url);
  const spans = () => page.evaluate(() => window.spans);
  return Object.assign(page, {
    problems,
    spans,
    span: (name, phase) => spanFrom(spans, name, phase),
    forgetSpans: () => page.evaluate(() => void (window.spans.length = 0)),
    /** Waits until React handles the events of `selector`. */
    hydrated: (selector = 'button') =>
      page.waitForFunction(
        (query) =>
          Object.keys(document.querySelector(query) ?? {}).some((key) => /^__reactProps/.test(key)),
        selector,
      ),
  });
}

module.exports = { OFFLINE, createApp, freePort, openPage, spanFrom, until };

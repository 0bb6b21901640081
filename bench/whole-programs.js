// What `auto: "all", throttle: true` costs real programs, beside V8's sampling profiler.
const fs = require('node:fs');
const path = require('node:path');
const { build } = require('esbuild');
const { launchChromium } = require('../__tests__/support/browser');
const { COMPILERS } = require('../__tests__/support/compilers');
const { modulesOf } = require('../__tests__/support/hosts');
const { ROOT, createProject } = require('../__tests__/support/project');
const { startServer } = require('../__tests__/support/web/server');
const { chosen, interleave, printTable, verdict } = require('./support');

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const ACORN = path.join(modulesOf('libraries'), 'acorn');
const OWN = path.join(ROOT, 'node_modules');
const IDLE_RUNTIME = path.join(__dirname, 'programs/idle-runtime.mjs');
const INPUTS = {
  ACORN_SOURCE: path.join(ACORN, 'dist/acorn.mjs'),
  DOCS: path.join(ROOT, 'docs'),
  PROJECT_ENTRY: path.join(ROOT, 'runtime/internal.ts'),
};

/** `runs` are those that warm a job up, and those that are measured. */
const JOBS = {
  acorn: {
    label: 'acorn parses its own source',
    target: 3,
    runs: [60, 30],
    measure: inNode,
    from: ACORN,
    file: 'dist/acorn.mjs',
  },
  marked: {
    label: 'marked renders these docs',
    target: 1.3,
    runs: [60, 60],
    measure: inNode,
    from: path.join(OWN, 'marked'),
    file: 'lib/marked.esm.js',
  },
  typescript: {
    label: "TypeScript checks tracemark's runtime",
    target: 2,
    runs: [5, 5],
    measure: inNode,
    from: path.join(OWN, 'typescript'),
    file: 'lib/typescript.js',
  },
  table: {
    label: 'React renders 1,000 rows in Chromium',
    target: 2,
    runs: [30, 30],
    measure: inChromium,
    traced: /table\.jsx$/,
  },
  react: {
    label: 'The same, with React traced too',
    target: 2,
    runs: [30, 30],
    measure: inChromium,
    traced: /table\.jsx$|node_modules.(react|react-dom|scheduler).cjs/,
  },
};

function compile(filename, plain) {
  const root = path.dirname(filename);
  const options = { filename, root, plain, auto: 'all', throttle: true };
  return COMPILERS[process.env.COMPILER ?? 'SWC'](fs.readFileSync(filename, 'utf8'), options).code;
}

/** The median of each figure, by the way of running. It throws unless every run gave one result. */
async function compare(run, profiled) {
  const ways = {
    plain: run('plain'),
    traced: run('traced'),
    idle: run('idle'),
    peer: run('plain', profiled),
  };
  const all = Object.fromEntries(Object.keys(ways).map((way) => [way, []]));
  const keep = ([way, job]) => [way, async () => all[way].push(await job())];
  await interleave(Object.fromEntries(Object.entries(ways).map(keep)), ROUNDS);
  const results = new Set(Object.values(all).flatMap((runs) => runs.flatMap((it) => it.results)));
  if (results.size !== 1) throw new Error(`The runs gave different results: ${[...results]}`);
  if (!all.traced[0].calls) throw new Error('Nothing was traced.');
  return (way, figure) => all[way].map((it) => it[figure]).toSorted((a, b) => a - b)[ROUNDS >> 1];
}

async function inNode(key, { from, file, runs }) {
  const project = createProject({});
  for (const way of ['plain', 'traced', 'idle']) {
    const folder = path.join(project.folder, way);
    fs.cpSync(from, path.join(folder, 'node_modules', key), { recursive: true });
    fs.copyFileSync(path.join(__dirname, `programs/${key}.mjs`), path.join(folder, 'job.mjs'));
  }
  const code = compile(path.join(from, file));
  const format = code.includes('require("tracemark/internal")') ? 'cjs' : 'esm';
  const idle = await build({ entryPoints: [IDLE_RUNTIME], bundle: true, write: false, format });
  const idleFile = `idle-runtime.${format === 'esm' ? 'mjs' : 'cjs'}`;
  project.write({
    [`traced/node_modules/${key}/${file}`]: code,
    [`idle/node_modules/${key}/${file}`]: code,
    [`idle/node_modules/tracemark/${idleFile}`]: idle.outputFiles[0].text,
    'idle/node_modules/tracemark/package.json': `{ "exports": { "./internal": "./${idleFile}" } }`,
    'main.mjs': fs.readFileSync(path.join(__dirname, 'time-program.mjs')),
  });
  Object.assign(process.env, INPUTS);
  const run =
    (way, ...flags) =>
    async () => {
      const args = [...flags, 'main.mjs', `./${way}/job.mjs`, ...runs.map(String)];
      const { status, stdout, stderr } = await project.node(args);
      if (status !== 0) throw new Error(stderr);
      return JSON.parse(stdout);
    };
  return compare(run, '--cpu-prof').finally(project.remove);
}

async function pageFor(traced, runtime = path.join(ROOT, 'dist/esm/runtime/internal.js')) {
  const setup = (bundler) =>
    bundler.onLoad({ filter: traced ?? /table\.jsx$/ }, ({ path: filename }) => ({
      contents: compile(filename, !traced),
    }));
  const contents = `
    import job from './programs/table.jsx';
    import { summary } from 'tracemark';
    Object.assign(globalThis, { job, summary });`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: __dirname },
    bundle: true,
    write: false,
    // Files in node_modules cannot resolve it by name.
    alias: { 'tracemark/internal': runtime },
    define: { 'process.env.NODE_ENV': '"production"' },
    plugins: [{ name: 'tracemark', setup }],
    logLevel: 'error',
  });
  return `<body><script>${outputFiles[0].text}</script>`;
}

async function inChromium(_, { traced, runs: [warmUps, runs] }) {
  const server = await startServer({
    '/plain': await pageFor(),
    '/traced': await pageFor(traced),
    '/idle': await pageFor(traced, IDLE_RUNTIME),
  });
  const browser = await launchChromium();
  const run = (way, isProfiled) => async () => {
    const page = await browser.newPage();
    await page.goto(`${server.url}/${way}`);
    const session = await page.context().newCDPSession(page);
    await session.send('Performance.enable');
    if (isProfiled) for (const step of ['enable', 'start']) await session.send(`Profiler.${step}`);
    const used = async () =>
      (await session.send('Performance.getMetrics')).metrics.find(
        ({ name }) => name === 'ProcessTime',
      ).value;
    const results = [];
    const cpuTime = async (times) => {
      const before = await used();
      results.push(...(await page.evaluate(`Array.from({ length: ${times} }, job)`)));
      return (((await used()) - before) * 1000) / times;
    };
    const first = await cpuTime(1);
    const calls = await page.evaluate('summary().reduce((sum, { count }) => sum + count, 0)');
    await cpuTime(warmUps);
    const warm = await cpuTime(runs);
    await page.close();
    return { first, warm, calls, results };
  };
  return compare(run, true).finally(() => Promise.all([browser.close(), server.close()]));
}

module.exports = async function wholePrograms() {
  const rows = [];
  for (const key of chosen('JOBS', JOBS)) {
    const { label, target, measure } = JOBS[key];
    const median = await measure(key, JOBS[key]);
    const ratio = (way, figure) => median(way, figure) / median('plain', figure);
    rows.push([
      label,
      median('traced', 'calls').toLocaleString('en'),
      median('plain', 'warm').toFixed(1),
      target,
      verdict(ratio('traced', 'warm'), target),
      ratio('idle', 'warm').toFixed(2),
      ratio('peer', 'warm').toFixed(2),
      ratio('traced', 'first').toFixed(2),
    ]);
  }
  printTable(
    [
      'Job',
      'Calls',
      'Plain, ms',
      'Target',
      'Throttled',
      'Counters alone',
      '`--cpu-prof`',
      'Throttled, first run',
    ],
    rows,
  );
};

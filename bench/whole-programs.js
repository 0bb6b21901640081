// What `auto: "all", throttle: true` costs real programs, beside V8's sampling profiler.
const fs = require('node:fs');
const path = require('node:path');
const { build } = require('esbuild');
const { launchChromium } = require('../__tests__/support/browser');
const { COMPILERS } = require('../__tests__/support/compilers');
const { modulesOf } = require('../__tests__/support/hosts');
const { ROOT, createProject } = require('../__tests__/support/project');
const { startServer } = require('../__tests__/support/web/server');
const { chosen, median, printTable, verdict } = require('./support');
const { startNode, takeTurns } = require('./turns');

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const ACORN = path.join(modulesOf('libraries'), 'acorn');
const OWN = path.join(ROOT, 'node_modules');
const IDLE_RUNTIME = path.join(__dirname, 'programs/idle-runtime.mjs');
const INPUTS = {
  ACORN_SOURCE: path.join(ACORN, 'dist/acorn.mjs'),
  DOCS: path.join(ROOT, 'docs'),
  PROJECT_ENTRY: path.join(ROOT, 'runtime/internal.ts'),
};

/** `runs`: how many warm a job up, how many samples follow, and how many make a sample. */
const JOBS = {
  acorn: {
    label: 'acorn parses its own source',
    target: 3,
    runs: [60, 9, 4],
    measure: inNode,
    from: ACORN,
    file: 'dist/acorn.mjs',
  },
  marked: {
    label: 'marked renders these docs',
    target: 1.3,
    runs: [60, 9, 6],
    measure: inNode,
    from: path.join(OWN, 'marked'),
    file: 'lib/marked.esm.js',
  },
  typescript: {
    label: "TypeScript checks tracemark's runtime",
    target: 2,
    runs: [5, 5, 1],
    measure: inNode,
    from: path.join(OWN, 'typescript'),
    file: 'lib/typescript.js',
  },
  table: {
    label: 'React renders 1,000 rows in Chromium',
    target: 2,
    runs: [30, 7, 5],
    measure: inChromium,
    traced: /table\.jsx$/,
  },
  react: {
    label: 'The same, with React traced too',
    target: 2,
    runs: [30, 7, 5],
    measure: inChromium,
    traced: /table\.jsx$|node_modules.(react|react-dom|scheduler).cjs/,
  },
};

function compile(filename, plain) {
  const root = path.dirname(filename);
  const options = { filename, root, plain, auto: 'all', throttle: true };
  return COMPILERS[process.env.COMPILER ?? 'SWC'](fs.readFileSync(filename, 'utf8'), options).code;
}

/** `start(way, isProfiled)` gives a cold case. It throws unless every run gave one result. */
async function compare(start, [warmUps, passes, size]) {
  const firsts = { plain: [], traced: [], idle: [], peer: [] };
  const starter = (way) => async () => {
    const started = await (way === 'peer' ? start('plain', true) : start(way));
    firsts[way].push(await started.sample(1));
    await started.sample(warmUps);
    return started;
  };
  const starters = Object.fromEntries(Object.keys(firsts).map((way) => [way, starter(way)]));
  const warm = await takeTurns(starters, { rounds: ROUNDS, passes, size });
  const results = new Set(warm.flatMap(Object.values).flatMap((it) => it.results));
  if (results.size !== 1) throw new Error(`The runs gave different results: ${[...results]}`);
  const { calls } = firsts.traced[0];
  if (!calls) throw new Error('Nothing was traced.');
  return {
    calls,
    plain: median(warm.map(({ plain }) => plain.time)),
    ratio: (way) => median(warm.map((pass) => pass[way].time / pass.plain.time)),
    first: median(firsts.traced.map(({ time }, round) => time / firsts.plain[round].time)),
  };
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
  const start = (way, isProfiled) =>
    startNode('main.mjs', [`./${way}/job.mjs`], {
      cwd: project.folder,
      // While a process waits for its turn, V8 would shrink its heap and drop its code.
      execArgv: ['--no-memory-reducer', ...(isProfiled ? ['--cpu-prof'] : [])],
    });
  return compare(start, runs).finally(project.remove);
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

async function inChromium(_, { traced, runs }) {
  const server = await startServer({
    '/plain': await pageFor(),
    '/traced': await pageFor(traced),
    '/idle': await pageFor(traced, IDLE_RUNTIME),
  });
  const browser = await launchChromium();
  const start = async (way, isProfiled) => {
    const page = await browser.newPage();
    await page.goto(`${server.url}/${way}`);
    const session = await page.context().newCDPSession(page);
    await session.send('Performance.enable');
    if (isProfiled) for (const step of ['enable', 'start']) await session.send(`Profiler.${step}`);
    const used = async () =>
      (await session.send('Performance.getMetrics')).metrics.find(
        ({ name }) => name === 'ProcessTime',
      ).value;
    let calls;
    const sample = async (times) => {
      const before = await used();
      const results = await page.evaluate(`Array.from({ length: ${times} }, job)`);
      const time = (((await used()) - before) * 1000) / times;
      calls ??= await page.evaluate('summary().reduce((sum, { count }) => sum + count, 0)');
      return { time, calls, results };
    };
    return { sample, stop: () => page.close() };
  };
  return compare(start, runs).finally(() => Promise.all([browser.close(), server.close()]));
}

module.exports = async function wholePrograms() {
  const rows = [];
  for (const key of chosen('JOBS', JOBS)) {
    const { label, target, measure } = JOBS[key];
    const { calls, plain, ratio, first } = await measure(key, JOBS[key]);
    rows.push([
      label,
      calls.toLocaleString('en'),
      plain.toFixed(1),
      target,
      verdict(ratio('traced'), target),
      ...[ratio('idle'), ratio('peer'), first].map((value) => value.toFixed(2)),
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

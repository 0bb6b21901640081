// What withTracemark adds to a cold `next build`, and to the first `next dev` page.
const fs = require('node:fs');
const path = require('node:path');
const loader = require('tracemark/loader');
const { OFFLINE, createApp, until } = require('../__tests__/support/next');
const { ROOT } = require('../__tests__/support/project');
const { countCpuTime } = require('./cpu-time');
const { componentModule } = require('./sources');
const { chosen, median, printTable, runRounds, verdict } = require('./support');

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const LOADER = 'dist/cjs/integrations/loader.js';
const AHEAD = 'dist/cjs/integrations/ahead-program.js';

const APPS = {
  small: { label: 'One page', modules: 1 },
  large: { label: '500 modules', modules: 500 },
  inner: { label: '500 modules below the home page', modules: 500, route: 'shop/parts' },
};
const STEPS = {
  build: { label: '`next build`', run: build, target: 1.15 },
  dev: { label: 'First `next dev` page', run: firstPage, target: 1.15 },
  auto: { label: 'The same under `auto`', run: firstPage, target: 1.5, options: { auto: 'all' } },
};
const COMPILERS = {
  loader: 'Loader',
  ready: 'Loader with its output ready',
  idle: 'Loader that changes nothing',
  swc: 'Wasm plugin',
};

/** One module in ten has an annotation. Half of them are client components. */
function appFiles({ modules, route = '' }) {
  const numbers = Array.from({ length: modules }, (_, n) => n);
  const directive = (n) => (n % 20 < 10 ? "'use client';\n" : '');
  const parts = path.posix.relative(`app/${route}`, 'parts');
  return {
    ...Object.fromEntries(
      numbers.map((n) => [
        `parts/${n}.tsx`,
        directive(n) + componentModule(3, n % 10 ? Infinity : 3),
      ]),
    ),
    'app/layout.tsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
    'app/page.tsx': 'export default () => <h1>Home</h1>;',
    [path.posix.join('app', route, 'page.tsx')]:
      `${numbers.map((n) => `import { Row2 as Part${n} } from '${parts}/${n}';`).join('\n')}
      const item = { price: 1, count: 2 };
      export default () => <ul>${numbers.map((n) => `<Part${n} item={item} />`).join('')}</ul>;`,
  };
}

/** What the real loader gives for each file of the app, by its path. */
function compileAll(app, options) {
  const results = {};
  for (const [name, source] of Object.entries(app.sources)) {
    const resourcePath = path.join(app.folder, name);
    const context = {
      resourcePath,
      rootContext: app.folder,
      getOptions: () => options,
      callback: (...result) => (results[resourcePath] = result),
    };
    loader.call(context, source);
  }
  return results;
}

/**
 * For `ready`, the app's loader only looks up what the real one gives. That is what Next.js would
 * take if our compiling took no time. For `idle` it gives each file back as it is. Gives the options
 * for withTracemark.
 */
function installLoader(app, options, settings) {
  const [installed, ahead] = [LOADER, AHEAD].map((file) => `node_modules/tracemark/${file}`);
  if (options.compiler === 'idle') {
    app.write({ [installed]: 'module.exports = (code) => code;', [ahead]: '' });
  } else if (options.compiler === 'ready') {
    app.write({
      [`${installed}on`]: JSON.stringify(compileAll(app, { auto: options.auto, ...settings })),
      [installed]: `const results = require('./loader.json');
        module.exports = function (code) { this.callback(...(results[this.resourcePath] ?? [null, code])); };`,
      [ahead]: '',
    });
  } else {
    const real = (file) => fs.readFileSync(path.join(ROOT, file));
    app.write({ [installed]: real(LOADER), [ahead]: real(AHEAD) });
    return options;
  }
  return { ...options, compiler: 'loader' };
}

/** With no `options`, the app is without tracemark. Gives the function that stops the clocks. */
function startCold(app, options, settings) {
  if (options) options = installLoader(app, options, settings);
  fs.rmSync(path.join(app.folder, '.next'), { recursive: true, force: true });
  const plain = '{ typescript: { ignoreBuildErrors: true } }';
  const config = options
    ? `require('tracemark/next').withTracemark(${plain}, ${JSON.stringify(options)})`
    : plain;
  app.write({ 'next.config.js': `module.exports = ${config};` });
  const cpuTime = countCpuTime();
  const began = performance.now();
  return () => ({ wall: performance.now() - began, cpu: cpuTime() });
}

async function build(app, bundler, options) {
  const stop = startCold(app, options, { enabled: false });
  const { status, output } = await app.build(bundler, OFFLINE);
  if (status !== 0) throw new Error(output);
  return stop();
}

async function firstPage(app, bundler, options) {
  const stop = startCold(app, options, { enabled: true, nextSplice: bundler === 'turbopack' });
  const server = await app.dev(bundler, OFFLINE);
  try {
    const response = await fetch(`${server.url}/${app.route}`);
    await response.text();
    const times = stop();
    if (!response.ok) throw new Error(server.output);
    if (!options || options.compiler === 'idle') return times;
    await until(
      () => /ms {2}Row2/.test(server.output),
      () => server.output,
    );
    if (options.auto && !app.builtFiles(/file: \\?"app\/layout\.tsx/, 'dev/server').length)
      throw new Error('`auto` has left the layout untraced.');
    return times;
  } finally {
    await server.stop();
  }
}

/** Steps that run the same command share their runs of the plain app. */
async function rowsOf(app, bundler, steps, compilers) {
  const jobs = {};
  for (const { label, run, options } of steps) {
    jobs[run.name] = () => run(app, bundler);
    for (const compiler of compilers)
      jobs[label + compiler] = () => run(app, bundler, { ...options, compiler });
  }
  const times = await runRounds(jobs, ROUNDS);
  const both = (show) => (process.platform === 'linux' ? ['cpu', 'wall'] : ['wall']).map(show);
  return steps.map(({ label, run, target }) => {
    const plain = times[run.name];
    // Within a round, as the machine's speed drifts between rounds.
    const ratio = (ours, clock) => median(ours.map((it, round) => it[clock] / plain[round][clock]));
    const ratios = (ours) => both((clock) => verdict(ratio(ours, clock), target));
    return [
      label,
      target,
      both((clock) => `${(median(plain.map((it) => it[clock])) / 1000).toFixed(1)} s`).join(' / '),
      ...compilers.map((compiler) => ratios(times[label + compiler]).join(' / ')),
    ];
  });
}

module.exports = async function nextCost() {
  const steps = chosen('STEPS', STEPS).map((name) => STEPS[name]);
  const compilers = chosen('COMPILERS', COMPILERS);
  const bundlers = chosen('BUNDLERS', { turbopack: true, webpack: true });
  const clocks = process.platform === 'linux' ? 'CPU / wall' : 'wall';
  for (const name of chosen('APPS', APPS)) {
    const app = { ...createApp(), sources: appFiles(APPS[name]), route: APPS[name].route ?? '' };
    try {
      app.write(app.sources);
      for (const bundler of bundlers) {
        const title = `${APPS[name].label}, Next.js ${app.version}, ${bundler}: ${clocks}`;
        printTable(
          [title, 'Target', 'Without', ...compilers.map((compiler) => COMPILERS[compiler])],
          await rowsOf(app, bundler, steps, compilers),
        );
      }
    } finally {
      app.remove();
    }
  }
};

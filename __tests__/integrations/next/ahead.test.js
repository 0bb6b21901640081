// A cold Turbopack dev server has the app's routes compiled ahead of the loader.
const fs = require('node:fs');
const path = require('node:path');
const { launchChromium } = require('../../support/browser');
const { spanFrom, until } = require('../../support/next');
const { createProject } = require('../../support/project');
const { load } = require('../splice/both-ways');
const { checkDev, createSmallApp } = require('./small-app');

const CACHE = '.next/cache/tracemark';
const moduleOf = (name, ...imports) =>
  `${imports.map((from) => `import '${from}';\n`).join('')}export function ${name}() {}`;

function filesAhead(folder) {
  const cache = path.join(folder, CACHE);
  const lines = fs
    .readdirSync(cache)
    .flatMap((name) => fs.readFileSync(path.join(cache, name), 'utf8').split('\n').slice(0, -1));
  return lines.map((line) => path.relative(folder, JSON.parse(line.split('\t')[0])));
}

describe('with a stand-in for Next.js', () => {
  const APP = {
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"], } } } // ours',
    'src/app/(shop)/page.tsx': moduleOf('Home', '@/lib/a', '../../lib/b.js', 'react', './a.css'),
    'src/app/(shop)/a.css': 'a {}',
    'src/app/(shop)/unused.ts': moduleOf('unused'),
    'src/app/cart/[id]/page.tsx': moduleOf('Item', '@/lib/a', '@/lib/misspelt', '@/lib/broken'),
    'src/pages/about.js': moduleOf('About', '../lib/skipped'),
    'src/lib/a/index.ts': `\ufeff${moduleOf('a', '../b')}`,
    'src/lib/b.ts': moduleOf('b', './a'),
    'src/lib/misspelt.ts': `// @tarce\n${moduleOf('misspelt')}`,
    'src/lib/broken.ts': 'export const = ;',
    'src/lib/skipped.ts': moduleOf('skipped'),
  };
  const ALL = [
    'src/pages/about.js',
    'src/app/(shop)/page.tsx',
    'src/lib/a/index.ts',
    'src/lib/b.ts',
    'src/app/cart/[id]/page.tsx',
  ];
  let project;
  afterEach(() => project.remove());

  /** Loads the config as `next dev` does, and waits for what it starts. Gives the loader's options. */
  async function start({ files, options, env, wraps = 1 } = {}) {
    const all = { auto: 'all', exclude: '**/skipped.ts', server: false, log: false, ...options };
    project = createProject({
      ...APP,
      'node_modules/next/package.json': '{ "version": "16.5.2" }',
      'next.config.js': `const { ChildProcess } = require('node:child_process');
        ChildProcess.prototype.unref = () => console.log('started');
        let config = { turbopack: { root: __dirname } };
        for (let n = 0; n < ${wraps}; n++)
          config = require('tracemark/next').withTracemark(config, ${JSON.stringify(all)});
        const [rule] = Object.values(config.turbopack.rules).flat();
        console.log(JSON.stringify(rule.loaders[0].options));`,
      ...files,
    });
    const { stdout, stderr } = await project.node(['next.config.js'], {
      env: { TURBOPACK: 'auto', NEXT_PRIVATE_WORKER: '1', ...env },
    });
    expect(stderr).toBe('');
    const lines = stdout.trim().split('\n');
    return { options: JSON.parse(lines.at(-1)), processes: lines.length - 1 };
  }

  function compile(options, sources = {}) {
    const texts = ALL.map((name) => [name, APP[name].replace('\ufeff', '')]);
    project.write({ 'files.json': JSON.stringify({ ...Object.fromEntries(texts), ...sources }) });
    return load(project, options);
  }

  const editResults = ({ nextAhead }, edit) =>
    fs.writeFileSync(nextAhead, edit(fs.readFileSync(nextAhead, 'utf8')));

  test('one process follows the imports of each route, from the home page down', async () => {
    expect((await start({ wraps: 2 })).processes).toBe(1);
    expect(filesAhead(project.folder)).toEqual(ALL);
  });

  test('without `auto` it takes the annotated files alone', async () => {
    const files = { 'src/lib/b.ts': `// @trace\n${moduleOf('b')}` };
    const { options } = await start({ files, options: { auto: 'off' } });
    expect(filesAhead(project.folder)).toEqual(['src/lib/b.ts']);
    editResults(options, (text) => text.replace('"code":"', '"code":"/* ahead */'));
    const { code } = (await compile(options, files)).files['src/lib/b.ts'];
    expect(code).toMatch(/^\/\* ahead \*\/[^]*name:"b"/);
  });

  test('the loader gives those results, which are its own, unless a text has changed', async () => {
    const { options } = await start();
    const sources = { 'src/lib/misspelt.ts': APP['src/lib/misspelt.ts'] };
    const own = await compile({ ...options, nextAhead: undefined }, sources);
    expect(own.stderr).toContain('`@tarce` is not a tag');
    expect(await compile(options, sources)).toEqual(own);

    editResults(options, (text) => text.replaceAll('"code":"', '"code":"/* ahead */'));
    const { files } = await compile(options, { 'src/lib/b.ts': moduleOf('edited') });
    const taken = ALL.filter((name) => files[name].code.startsWith('/* ahead */'));
    expect(taken).toEqual(ALL.filter((name) => name !== 'src/lib/b.ts'));
    expect(files['src/lib/b.ts'].code).toContain('name:"edited"');
  });

  test('results that are half written, damaged or gone cost only time', async () => {
    const { options } = await start();
    const own = await compile({ ...options, nextAhead: undefined });
    editResults(options, (text) => text.slice(0, -50));
    expect(await compile(options)).toEqual(own);
    editResults(options, (text) => `\n\0\0\n${text.replaceAll('"compiled":', '')}`);
    expect(await compile(options)).toEqual(own);
    fs.rmSync(options.nextAhead);
    expect(await compile(options)).toEqual(own);
  });

  test("beside Turbopack's own cache nothing starts, and old results go", async () => {
    const files = { '.next/dev/cache/turbopack/CURRENT': '', [`${CACHE}/old`]: '' };
    const { options, processes } = await start({ files });
    expect([processes, fs.existsSync(path.join(project.folder, CACHE))]).toEqual([0, false]);
    // Turbopack's cache is keyed by the loader's options.
    expect(path.dirname(options.nextAhead)).toBe(path.join(project.folder, CACHE));
  });

  test.each([
    ['with tracing off', { options: { enabled: false } }],
    ['outside the dev server', { env: { NEXT_PRIVATE_WORKER: undefined } }],
    ['where .next cannot be written', { files: { '.next': '' } }],
  ])('nothing starts %s', async (_, setup) => {
    const { options, processes } = await start(setup);
    expect([processes, options.nextAhead]).toEqual([0, undefined]);
  });
});

test('`next dev` runs what was compiled ahead, and then an edit', async () => {
  const route = (text) => `const late = () => '${text}';
    export function GET() { return new Response(late()) }`;
  const app = createSmallApp({
    options: { auto: 'named' },
    files: { 'app/late/route.js': route('first') },
  });
  app.keepOnly('loader');
  const browser = await launchChromium();
  try {
    await checkDev(app, 'turbopack', browser, {
      async more({ server }) {
        await until(() => filesAhead(app.folder).includes('app/late/route.js'));
        const get = async () => (await fetch(`${server.url}/late`)).text();
        expect(await get()).toBe('first');
        expect(await spanFrom(app.serverSpans, 'late')).toMatchObject({ line: 1 });
        expect(app.builtFiles(/_tmHelpers\(\)/, 'dev/static')).not.toEqual([]);
        app.write({ 'app/late/route.js': route('second') });
        await until(async () => (await get()) === 'second');
      },
    });
  } finally {
    await browser.close();
    app.remove();
  }
}, 400_000);

const { fork } = require('node:child_process');
const { once } = require('node:events');
const { readFileSync } = require('node:fs');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { launchChromium } = require('../../support/browser');
const { NODE_22, createApp, edited, recipe, succeed } = require('./hosts');

const PACKAGES = [
  ...['vite', '@vitejs/plugin-react', 'react', 'react-dom', '@babel/core'],
  ...['@rolldown/plugin-babel', 'babel-plugin-react-compiler'],
];

const counter = (label, hook = '') => `import { useRef, useState } from 'react';

// @trace
export function Counter() {
  ${hook}
  const [count, setCount] = useState<number>(0);
  return <button onClick={() => setCount(count + 1)}>${label} {count}</button>;
}
`;

// Only the lazy module has an annotated element, so its import of the runtime comes late.
const FILES = {
  'index.html': '<div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  'src/main.tsx': `import { lazy, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Counter } from './Counter';
import { explode } from './explode';

const Panel = lazy(() => import('./Panel'));

function App() {
  const [isOpen, setOpen] = useState(false);
  return <><Counter /><a onClick={() => setOpen(true)}>open</a>{isOpen && <Panel />}</>;
}

const startWorker = () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
Object.assign(window, { explode, startWorker });
createRoot(document.getElementById('root')!).render(<App />);
`,
  'src/Counter.tsx': counter('clicks'),
  'src/Panel.tsx': `export default function Panel() {
  return <section>{/* @trace panel */}<p>shown</p></section>;
}
`,
  'src/explode.ts': `type Reason = string;

// @trace
export function explode(reason: Reason) {
  throw new Error(reason);
}
`,
  'src/worker.ts': `import { measure } from 'tracemark';

// @trace
const work = () => 1;
measure('job', work);
postMessage(performance.getEntriesByType('measure').map(({ name }) => name));
`,
};

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

async function openDevServer(app) {
  app.write({ 'server.mjs': readFileSync(require.resolve('./vite-server.mjs'), 'utf8') });
  const server = fork('server.mjs', {
    cwd: app.folder,
    execPath: NODE_22,
    execArgv: [],
    env: { ...process.env, NODE_ENV: undefined },
    silent: true,
  });
  const seen = { output: '', loads: 0, errors: [] };
  for (const stream of [server.stdout, server.stderr])
    stream.on('data', (text) => (seen.output += text));
  const exited = once(server, 'close');
  const [url] = await Promise.race([once(server, 'message'), exited]);
  if (typeof url !== 'string') throw new Error(seen.output);
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  page.on('domcontentloaded', () => seen.loads++);
  page.on('pageerror', (error) => seen.errors.push(error.message));
  const close = () => (server.kill(), Promise.all([exited, page.close()]));
  return { page, url, seen, close };
}

describe.each([
  ['Vite', false],
  ['Vite with React Compiler', true],
])('%s', (heading, isCompiled) => {
  let app, dev;
  const measures = () =>
    dev.page.evaluate(() => performance.getEntriesByType('measure').map(({ name }) => name));
  const fetchText = async (file) => (await fetch(dev.url + file)).text();
  const shows = (text) => dev.page.getByText(text, { exact: true }).waitFor();

  beforeAll(async () => {
    app = createApp({ ...FILES, ...recipe(heading) }, PACKAGES);
    dev = await openDevServer(app);
    await dev.page.goto(dev.url);
    await shows('clicks 0');
  });
  afterAll(() => dev?.close());

  test('traces a component, an element and a worker, with no reload', async () => {
    await dev.page.click('a');
    await shows('shown');
    const inWorker = await dev.page.evaluate(
      () =>
        new Promise((resolve) => (window.startWorker().onmessage = ({ data }) => resolve(data))),
    );
    expect(inWorker.sort()).toEqual(['job', 'work']);
    expect(await measures()).toEqual(expect.arrayContaining(['Counter', 'panel']));
    // The compiler's cache, in the one function of this file.
    expect(/\b_c\(\d/.test(await fetchText('src/Counter.tsx'))).toBe(isCompiled);
    expect(dev.seen).toEqual({
      loads: 1,
      errors: [],
      output: expect.not.stringMatching(/reload|tracemark/i),
    });
  });

  test('an edit of the text keeps the state, and a new hook remounts', async () => {
    await dev.page.click('button');
    await shows('clicks 1');
    app.write({ 'src/Counter.tsx': counter('taps') });
    await shows('taps 1');
    await dev.page.evaluate(() => performance.clearMeasures());
    app.write({ 'src/Counter.tsx': counter('taps', 'useRef(0);') });
    await shows('taps 0');
    expect(await measures()).toContain('Counter');
    expect(dev.seen).toMatchObject({ loads: 1, errors: [] });
  });

  test('the source map leads an error back to its line and column', async () => {
    const stack = await dev.page.evaluate(() => {
      try {
        window.explode('boom');
      } catch (error) {
        return error.stack;
      }
    });
    const [line, column] = /explode\.ts:(\d+):(\d+)/.exec(stack).slice(1).map(Number);
    const [, encoded] = /base64,(\S+)\s*$/.exec(await fetchText('src/explode.ts'));
    const map = new TraceMap(Buffer.from(encoded, 'base64').toString());
    expect(line).not.toBe(5);
    expect(originalPositionFor(map, { line, column: column - 1 })).toMatchObject({
      source: 'explode.ts',
      line: 5,
      column: 8,
    });
    expect(map.sourcesContent).toEqual([FILES['src/explode.ts']]);
  });

  test('a build holds none of it, in the worker either', async () => {
    await succeed(app.tool('vite', ['build']));
    expect(app.readScripts('dist')).toContain('postMessage(performance');
    expect(app.readScripts('dist')).not.toMatch(/tracemark|[`'"]job[`'"]/);
  });
});

test('tracemark/vite warns once beside React Compiler', async () => {
  const config = edited(
    recipe('Vite'),
    'react(), tracemark()',
    'react(), babel({ presets: [reactCompilerPreset()] }), tracemark({ enabled: true })',
  );
  config['vite.config.mjs'] += `import babel from '@rolldown/plugin-babel';
import { reactCompilerPreset } from '@vitejs/plugin-react';`;
  const app = createApp({ ...FILES, ...config }, PACKAGES);
  const output = await succeed(app.tool('vite', ['build']));
  expect(output.match(/React Compiler skips/g)).toHaveLength(1);
});

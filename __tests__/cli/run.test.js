const fs = require('node:fs');
const path = require('node:path');
const { listTracks, parseTrace } = require('../support/devtools');
const { modulesOf } = require('../support/hosts');
const { createProject } = require('../support/project');
const { expectTrueNesting } = require('../support/web/nesting');
const { commandIn, countsOf, rowOf, slicesOf } = require('./command');

const project = createProject({
  'package.json': JSON.stringify({ scripts: { start: 'node family.cjs' } }),
  'my app/echo.mjs': `
    import { readFileSync } from 'node:fs';
    import { helper } from './helper.mjs';
    // @trace
    function read() { return readFileSync(0, 'utf8'); }
    console.log(JSON.stringify([read(), helper(), process.argv.slice(2), process.title, process.env.NODE_ENV]));`,
  'my app/helper.mjs': 'export function helper() { return 1; }',
  'plain.cjs': "console.log('started');",
  'order.cjs': `
    // @trace
    function say(word) { console.log(word); }
    Promise.resolve().then(() => say('promise'));
    process.nextTick(() => say('tick'));`,
  'typed.ts':
    'enum Size { Small }\nfunction pick(size: Size): number { return size; }\npick(Size.Small);',
  'family.cjs': `
    const { fork } = require('node:child_process');
    const cluster = require('node:cluster');
    const { once } = require('node:events');
    const { Worker, isMainThread, parentPort } = require('node:worker_threads');
    // @trace
    function work() {}
    // @trace
    async function main() {
      work();
      await once(fork(__filename, ['child']), 'exit');
      await once(cluster.fork(), 'exit');
      const worker = new Worker(__filename);
      await once(worker, 'message');
      await worker.terminate();
    }
    if (!isMainThread) { work(); work(); parentPort.postMessage('done'); for (;;); }
    else if (cluster.isWorker || process.argv[2]) { work(); process.disconnect(); }
    else main();`,
  'server.mjs': `
    import { createServer } from 'node:http';
    import { setTimeout as sleep } from 'node:timers/promises';
    // @trace props=url
    async function load(url) { await sleep(5); }
    const server = createServer(async ({ url }, response) => {
      await load(url);
      await load(url);
      response.end();
    }).listen(0, '127.0.0.1', async () => {
      const get = (url) => fetch('http://127.0.0.1:' + server.address().port + url);
      await Promise.all(['/a/1?key=1', '/b/x', '/a/2'].map(get));
      server.close();
    });`,
  'stuck.cjs': `
    function wait(until) { return until; }
    const [stuck, soon] = [new Promise(() => {}), Promise.resolve()];
    for (let n = 0; n < 24000; n++) wait(n % 4 ? stuck : soon);`,
  'thinned.mjs': `
    import { once } from 'node:events';
    import { createServer } from 'node:http';
    let time = 0;
    // @trace-ignore
    performance.now = () => (time += 0.0001);
    async function tiny(until) { await until; }
    for (let n = 0; n < 60000; n++) await tiny();
    tiny(new Promise(() => {}));
    const server = createServer((_, response) => response.end()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    await fetch('http://127.0.0.1:' + server.address().port + '/no-span');
    server.close();`,
  'hot.mjs': `
    import { reset } from 'tracemark';
    function tiny(n) { return n + 1; }
    function batch() { for (let n = 0; n < 30000; n++) tiny(n); }
    batch(); batch(); reset(); batch(); batch();`,
});
const { takeTrace, tracemark } = commandIn(project);
afterAll(project.remove);

test("a CommonJS entry's ticks still come before its promise callbacks", async () => {
  const { stdout, stderr } = await tracemark(['run', 'order.cjs']);
  expect(stdout).toBe('tick\npromise\n');
  expect(stderr).toMatch(rowOf(2, 'say'));
  takeTrace();
});

test('`report` alone reads what `run` wrote, and the hints suit the flags', async () => {
  const { stderr } = await tracemark(['run', '--auto', '--tree', 'order.cjs']);
  expect(stderr).toContain('--auto all');
  expect(stderr).not.toContain('To see who called whom');
  expect((await tracemark(['report'])).stdout).toMatch(rowOf(2, 'say'));
  takeTrace();
});

test("stdin, stdout, arguments and NODE_OPTIONS are the program's, whatever NODE_ENV is", async () => {
  const { status, stdout, stderr } = await tracemark(
    ['run', '--out', 'my app/a trace.json', 'my app/echo.mjs', '--top', 'a b', '--', '--help'],
    { input: 'typed', env: { NODE_ENV: 'production', NODE_OPTIONS: '--title=mine' } },
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual([
    'typed',
    1,
    ['--top', 'a b', '--', '--help'],
    'mine',
    'production',
  ]);
  expect(stderr).toMatch(rowOf(1, 'read {2}my app/echo\\.mjs:5'));
  expect(stderr).toMatch(/Wrote my app\/a trace\.json\. .*DevTools/);
  const saved = await tracemark(['report', 'my app/a trace.json']);
  expect(stderr).toContain(saved.stdout);
  expect(countsOf(takeTrace('my app/a trace.json').metadata.summary)).toEqual({ read: 1 });
});

test.each([
  [['--auto'], { read: 1, helper: 1 }],
  [['--auto', 'all', '--exclude', '**/helper.mjs'], { read: 1 }],
  [
    ['--auto=named', '--throttle', '--include', 'other', '--include', '**/helper.mjs'],
    { helper: 1 },
  ],
])('%j chooses what is traced', async (flags, counts) => {
  const { stderr } = await tracemark(['run', '--format', 'json', ...flags, 'my app/echo.mjs']);
  expect(countsOf(JSON.parse(stderr).rows)).toEqual(counts);
});

const nodeOf = (host) => {
  const modules = modulesOf(host);
  const folder = fs.readdirSync(modules).find((name) => name.startsWith('node-'));
  return path.join(modules, folder, 'bin/node');
};

describe.each([
  ['this Node', () => process.execPath],
  ['Node 24', () => nodeOf('node-24')],
])('on %s', (_, findNode) => {
  let options;
  beforeAll(() => {
    const node = findNode();
    options = { node, env: { PATH: path.dirname(node) + path.delimiter + process.env.PATH } };
  });

  test('child processes, cluster and workers join one result, and npm adds nothing', async () => {
    const { status, stderr } = await tracemark(['run', '--', 'npm', 'start'], options);
    expect([status, stderr]).toEqual([0, expect.stringMatching(rowOf(5, 'work'))]);
    const trace = takeTrace();
    expect(countsOf(trace.metadata.summary)).toEqual({ main: 1, work: 5 });
    expect(countsOf(trace.metadata.tree.children)).toEqual({ main: 1, work: 4 });
    expect(trace.metadata.incomplete).toEqual([]);

    const slices = slicesOf(trace);
    expect(new Set(slices.map(({ pid }) => pid)).size).toBe(3);
    expect(new Set(slices.map(({ tid }) => tid)).size).toBe(4);
    // They ran in turn, within `main`.
    const [main, ...works] = slices;
    const times = [main.ts, ...works.map(({ ts }) => ts), main.ts + main.dur];
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect(Object.values(listTracks(parseTrace(trace)))).toEqual([
      ['main', 'work'],
      ['work'],
      ['work'],
      ['work', 'work'],
    ]);
  });

  test('a TypeScript file runs with no runner installed, and no warning', async () => {
    const { stderr } = await tracemark(['run', '--auto', 'typed.ts'], options);
    expect(stderr).toMatch(rowOf(1, 'pick {2}typed\\.ts:2'));
    expect(stderr).not.toMatch(/warning/i);
  });
});

test("a server's spans lie under their requests", async () => {
  const { stdout, stderr } = await tracemark(['run', 'server.mjs']);
  expect(stdout).toBe('');
  expect(stderr).toMatch(rowOf(2, 'GET /a/:id'));
  const trace = takeTrace();
  expect(countsOf(trace.metadata.requests)).toEqual({ 'GET /a/:id': 2, 'GET /b/x': 1 });
  expect(expectTrueNesting(trace)).toBe(6);
  const slices = slicesOf(trace);
  for (const { args } of slices.filter(({ name }) => name === 'load')) {
    const request = slices.find((slice) => slice.args.id === args.parentId);
    expect(request.name).toBe(`GET ${args.props.url.slice(0, 4)}`);
  }
});

test('the summary counts every call where spans were dropped, and across reset()', async () => {
  const { stderr } = await tracemark(['run', '--auto', '--no-throttle', 'hot.mjs']);
  const { metadata } = takeTrace();
  expect(countsOf(metadata.summary)).toEqual({ tiny: 120_000, batch: 4 });
  expect(metadata).toMatchObject({ spans: 50_000, dropped: 70_004 });
  expect(metadata.summary.map((row) => row.estimated)).toEqual([false, false]);
  expect(stderr).toContain('70,004 older spans were dropped');
});

test('calls and requests that make no span are counted, and are not taken for unfinished', async () => {
  await tracemark(['run', '--auto', 'thinned.mjs']);
  const { metadata } = takeTrace();
  expect(metadata.spans + metadata.dropped).toBeLessThan(60_000);
  expect(countsOf(metadata.summary)).toEqual({ tiny: 60_000 });
  expect(countsOf(metadata.unfinished)).toEqual({ tiny: 1 });
  expect(countsOf(metadata.requests)).toEqual({ 'GET /no-span': 1 });
});

test('TRACEMARK_OPTIONS is heeded, and unfinished calls are counted past those that are held', async () => {
  const env = { TRACEMARK_OPTIONS: '{"auto":"off","defaults":{"await":true}}' };
  await tracemark(['run', '--auto', '--no-throttle', 'stuck.cjs'], { env });
  const { metadata } = takeTrace();
  expect(countsOf(metadata.summary)).toEqual({ wait: 6000 });
  expect(countsOf(metadata.unfinished)).toEqual({ wait: 18_000 });
});

test.each([
  [['plain.cjs'], 'No function with a `// @trace` comment ran. Add one, or pass --auto.'],
  [['plain.cjs', '--auto'], 'Put it before plain.cjs'],
  [['--', 'git', '--version'], 'started no Node process'],
])('run %j makes no spans, and says why', async (args, cause) => {
  expect(await tracemark(['run', ...args])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(cause),
  });
});

test.each([
  [['run', '--out', 'missing/t.json', 'plain.cjs'], 'its folder does not exist'],
  [['run', '--out', 'my app', 'plain.cjs'], 'it is a folder'],
  [['run', '--atuo', 'plain.cjs'], 'Did you mean --auto?'],
  [['run', '--auto=some', 'plain.cjs'], 'named, all, components'],
  [['run', '--auto', 'al', 'plain.cjs'], 'named, all, components'],
  [['run', '--include', '!a', 'plain.cjs'], '--include must be a glob'],
  [['run', '--top', '0', 'plain.cjs'], 'a whole number, 1 or more'],
  [['run', 'npm', 'start'], 'write `tracemark run -- npm start`'],
  [['run', '--', './no-such-program'], 'Cannot start ./no-such-program'],
  [['run'], 'Name what to run'],
  [['reprot'], 'Did you mean report?'],
])('%j is refused before anything starts', async (args, cause) => {
  expect(await tracemark(args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});

test('--help and --version', async () => {
  const { version } = require('../../package.json');
  expect(await tracemark(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(await tracemark(['run', '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--auto'),
  });
});

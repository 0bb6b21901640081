// However the program ends, it ends as it would have, and the table and the file come.
const { createProject } = require('../support/project');
const { commandIn, countsOf, rowOf, slicesOf } = require('./command');

const project = createProject();
const { start, takeTrace } = commandIn(project);
afterAll(project.remove);

const IDLE = "setInterval(() => {}, 1000); console.log('ready');";

/** Runs a program that calls `work` twice and then does `rest`. */
function startWith(rest) {
  project.write({ 'app.cjs': `// @trace\nfunction work() {}\nwork(); work();\n${rest}` });
  return start(['run', 'app.cjs']);
}

function expectResults({ stderr }, calls = 2) {
  const trace = takeTrace();
  expect(stderr).toMatch(rowOf(calls, 'work'));
  expect(stderr).not.toContain('debugger');
  expect(countsOf(trace.metadata.summary).work).toBe(calls);
  expect(slicesOf(trace).filter(({ name }) => name === 'work')).toHaveLength(calls);
  expect(trace.metadata.incomplete).toEqual([]);
  return trace;
}

test.each([
  ['by itself', '', { status: 0 }],
  ['by process.exit', 'process.exit(7);', { status: 7 }],
  [
    'of an uncaught error',
    "setTimeout(() => { throw new Error('boom'); });",
    { status: 1, stderr: expect.stringMatching(/Error: boom\n.*app\.cjs:4:/) },
  ],
  ['in an exit handler', "process.on('exit', () => process.exit(3));", { status: 3 }],
  [
    'by signalling itself',
    "process.kill(process.pid); console.log('survived');",
    { signal: 'SIGTERM', stdout: '' },
  ],
])('a program that ends %s', async (_, rest, expected) => {
  const result = await startWith(rest).ended;
  expect(result).toMatchObject(expected);
  expectResults(result);
});

test('calls in an exit handler count', async () => {
  expectResults(await startWith("process.on('exit', work);").ended, 3);
});

describe.each([
  ['Ctrl-C', 'SIGINT', (run) => run.signalGroup('SIGINT')],
  ['SIGTERM to the command alone', 'SIGTERM', (run) => run.child.kill('SIGTERM')],
])('at %s', (_, signal, send) => {
  async function stopped(rest) {
    const run = startWith(rest);
    await run.printed(/ready/);
    send(run);
    return run.ended;
  }

  test('a program with no handler dies of it', async () => {
    const result = await stopped(IDLE);
    expect(result.signal).toBe(signal);
    expectResults(result);
  });

  test('a handler runs once and to its end', async () => {
    const result = await stopped(
      `process.once('${signal}', () => setTimeout(() => { work(); process.exit(5); }, 300)); ${IDLE}`,
    );
    expect(result.status).toBe(5);
    expectResults(result, 3);
  });

  test('a handler that acts only if it is the sole one, and sends it again, still kills', async () => {
    const result = await stopped(`
      process.on('${signal}', function last() {
        if (process.listeners('${signal}').length > 1) return process.exit(9);
        process.off('${signal}', last);
        process.kill(process.pid, '${signal}');
      }); ${IDLE}`);
    expect(result.signal).toBe(signal);
    expectResults(result);
  });

  test('a program that never yields dies of it, and its open call is shown', async () => {
    const result = await stopped(
      "// @trace\nfunction spin() { work(); require('fs').writeSync(1, 'ready'); while (process.uptime() < 60); }\nspin();",
    );
    expect(result.signal).toBe(signal);
    const trace = expectResults(result, 3);
    expect(trace.metadata.unfinished).toMatchObject([{ name: 'spin', line: 5, count: 1 }]);
    expect(result.stderr).toMatch(/^Unfinished.*\n.*\n +1 .* spin {2}app\.cjs:5$/m);
    expect(slicesOf(trace).map(({ name }) => name)).toContain('spin (unfinished)');
  });
});

test('a worker that is cut off before it has saved is named, not taken for idle', async () => {
  project.write({
    'cut.cjs': `
      const { Worker, isMainThread, workerData } = require('node:worker_threads');
      const flag = workerData ?? new Int32Array(new SharedArrayBuffer(8));
      // @trace
      function work() { Atomics.store(flag, 0, 1); Atomics.wait(flag, 1, 0); }
      if (isMainThread) {
        new Worker(__filename, { workerData: flag });
        setInterval(() => Atomics.load(flag, 0) && process.exit(), 10);
      } else work();`,
  });
  const { status, stderr } = await start(['run', 'cut.cjs']).ended;
  expect(status).toBe(0);
  expect(stderr).toMatch(/Not exact: the last calls of cut\.cjs \(worker \d+ of pid/);
  expect(takeTrace().metadata.incomplete).toHaveLength(1);
});

test.each([
  ['an idle', 'setInterval(tell, 20);'],
  ['a busy', 'while (!tell() && process.uptime() < 60); while (process.uptime() < 60);'],
])('%s process that is killed outright gives what it had saved, marked', async (_, rest) => {
  const run = startWith(`
    const fs = require('fs');
    const folder = process.env.TRACEMARK_RUN;
    const isSaved = (name) => name.endsWith('.state') && fs.readFileSync(folder + '/' + name, 'utf8').includes('work');
    const tell = () => fs.readdirSync(folder).some(isSaved) && fs.writeSync(1, 'pid ' + process.pid + '\\n');
    ${rest}`);
  const [, pid] = await run.printed(/pid (\d+)\n/);
  process.kill(Number(pid), 'SIGKILL');
  const { signal, stderr } = await run.ended;
  expect(signal).toBe('SIGKILL');
  expect(stderr).toMatch(rowOf(2, 'work'));
  expect(stderr).toContain('Not exact: the last calls of app.cjs');
  expect(takeTrace().metadata.incomplete).toEqual([`app.cjs (pid ${pid})`]);
});

describe('SIGTERM to the command alone', () => {
  const SERVER = `// @trace\nfunction work() {}\nwork(); work();
    process.on('SIGTERM', () => { console.log('told'); setTimeout(() => { work(); process.exit(); }, 600); });
    ${IDLE}`;

  test.each([
    ['npm, whose shell does not pass it on', ['npm', 'start']],
    ['a launcher that passes it on and leaves', ['node', 'launcher.cjs']],
  ])('reaches the server once under %s', async (_, command) => {
    project.write({
      'server.cjs': SERVER,
      'package.json': '{ "scripts": { "start": "node server.cjs; true" } }',
      'launcher.cjs': `
        const server = require('child_process').spawn(process.execPath, ['server.cjs'], { stdio: 'inherit' });
        process.on('SIGTERM', () => { server.kill(); process.exit(); });`,
    });
    const run = start(['run', '--', ...command]);
    await run.printed(/ready/);
    run.child.kill('SIGTERM');
    const result = await run.ended;
    expect(result.stdout.match(/told/g)).toHaveLength(1);
    expectResults(result, 3);
  });
});

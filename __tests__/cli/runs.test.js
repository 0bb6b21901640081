const fs = require('node:fs');
const path = require('node:path');
const { createProject } = require('../support/project');
const { commandIn, rowOf } = require('./command');
const { row, traceOf } = require('./compare/traces');

// Counts its starts in the file that it is given, and on the second does as it is told.
const project = createProject({
  'app.cjs': `
    const fs = require('fs');
    const [counter, second] = process.argv.slice(2);
    fs.appendFileSync(counter, '.');
    // @trace
    function work() {}
    work();
    if (fs.statSync(counter).size === 2) eval(second);`,
});
const { start, tracemark } = commandIn(project);
afterAll(project.remove);

const list = (folder) =>
  fs.readdirSync(path.join(project.folder, folder), { recursive: true }).sort();
const read = (file) => fs.readFileSync(path.join(project.folder, file), 'utf8');
const runs = (count, folder, second = '', ...flags) => [
  'run',
  '--runs',
  `${count}`,
  '--out',
  folder,
  ...flags,
  'app.cjs',
  `${folder}.count`,
  second,
];
const OLD = traceOf([row('old')]);

test('it fills a folder, and keeps what was there apart', async () => {
  project.write({ 'a/run-001.json': OLD, 'a/run-007.json': OLD, 'a/package.json': '{}' });
  const { status, stderr } = await tracemark(runs(2, 'a'));
  expect(status).toBe(0);
  expect(stderr).toMatch(/^tracemark: run 1 of 2\ntracemark: run 2 of 2, about \d+ \w+ left\n/);
  expect(stderr).toMatch(rowOf(1, 'work'));
  expect(stderr).toContain('now in a/earlier-1');
  expect(list('a')).toEqual([
    'earlier-1',
    'earlier-1/run-001.json',
    'earlier-1/run-007.json',
    'package.json',
    'run-001.json',
    'run-002.json',
  ]);
  expect(read('a/earlier-1/run-001.json')).toBe(OLD);
  expect(JSON.parse(read('a/run-002.json')).metadata.series.yardstick).toBeGreaterThan(0);

  const added = await tracemark(runs(1, 'a', '', '--append', '--format', 'json'));
  expect(JSON.parse(added.stderr).runs.files).toEqual(['a/run-003.json']);
  expect((await tracemark(['compare', 'a', 'a'])).stdout).toContain('From a (3 runs)');
});

test('a failing run ends the series with its status, and is set aside', async () => {
  const { status, stderr } = await tracemark(runs(5, 'b', 'process.exit(7)'));
  expect(status).toBe(7);
  expect(stderr).toMatch(/Run 2 of 5 ended with status 7[^]*--runs 4 --append/);
  expect(list('b')).toEqual(['run-001.json', 'stopped', 'stopped/run-001.json']);
});

test('Ctrl-C ends it, also if the program answers with status 0', async () => {
  const run = start(
    runs(
      5,
      'c',
      "process.on('SIGINT', () => process.exit(0)); setInterval(() => {}, 1000); console.log('ready')",
    ),
  );
  await run.printed(/ready/);
  run.signalGroup('SIGINT');
  expect(await run.ended).toMatchObject({
    signal: 'SIGINT',
    stderr: expect.stringContaining('Interrupted after 1 of 5 runs'),
  });
  expect(list('c')).toEqual(['run-001.json', 'stopped', 'stopped/run-001.json']);
});

test('a count must keep its budget in each run', async () => {
  project.write({ 'budget.json': '{ "work": { "count": 1 } }' });
  const { status, stderr } = await tracemark(runs(3, 'd', 'work()', '--budget', 'budget.json'));
  expect(status).toBe(1);
  expect(stderr).toMatch(/count is 2, over the limit of 1[^]*In 1 of 3 runs/);
});

(process.platform === 'linux' ? test : test.skip)(
  'time that a site lost to other work is noted, and a wait is not',
  async () => {
    project.write({
      'busy.cjs': `
      const { execFileSync, spawn } = require('child_process');
      const rival = spawn(process.execPath, ['-e', 'console.log(); while (process.uptime() < 30);'], { env: {} });
      // @trace
      function compute() { for (const end = performance.now() + 200; performance.now() < end; ); }
      // @trace
      function wait() { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200); }
      rival.stdout.once('data', () => {
        const core = /Cpus_allowed_list:\\s*(\\d+)/.exec(require('fs').readFileSync('/proc/self/status', 'utf8'))[1];
        for (const pid of [process.pid, rival.pid]) execFileSync('taskset', ['-cp', core, String(pid)]);
        compute();
        rival.kill();
        wait();
      });`,
    });
    await tracemark(['run', '--runs', '1', '--out', 'busy', 'busy.cjs']);
    const { holdUps, summary } = JSON.parse(read('busy/run-001.json')).metadata;
    const named = (rows, name) => rows.find((site) => site.name === name);
    expect(named(holdUps, 'compute').time).toBeGreaterThan(20);
    expect(named(summary, 'wait').self - (named(holdUps, 'wait')?.time ?? 0)).toBeGreaterThan(150);
  },
);

test.each([
  [runs(2, 'mixed'), 'it holds mine.json'],
  [runs(2, 'app.cjs'), 'it is a file, and --runs needs a folder'],
  [runs(0, 'e'), 'a whole number from 1 to 1000'],
  [['run', '--append', 'app.cjs'], 'it needs --runs'],
])('%j is refused before anything starts', async (args, cause) => {
  project.write({ 'mixed/mine.json': OLD });
  expect(await tracemark(args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(list('mixed')).toEqual(['mine.json']);
});

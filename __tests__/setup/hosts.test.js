const fs = require('node:fs');
const path = require('node:path');
const { createProject } = require('../support/project');

const ASK = `console.log(require(${JSON.stringify(require.resolve('../support/hosts'))}).modulesOf(process.argv[2], __dirname))`;
const lockFile = (version) => JSON.stringify({ version, lockfileVersion: 3, packages: { '': {} } });

let project;
const ask = (host = 'tool') => project.node(['ask.js', host]);
const installs = () => fs.readFileSync(path.join(project.folder, 'tool/installs'), 'utf8').length;
const onInstall = (code) =>
  project.write({ 'tool/install.js': `require('fs').appendFileSync('installs', '.'); ${code}` });

beforeEach(() => {
  project = createProject({
    'ask.js': ASK,
    'tool/package.json': JSON.stringify({ scripts: { postinstall: 'node install.js' } }),
    'tool/package-lock.json': lockFile('1.0.0'),
  });
});
afterEach(() => project.remove());

test('processes that ask at once share one install, and a changed lock file brings another', async () => {
  onInstall('');
  for (const { status, stdout } of await Promise.all([ask(), ask(), ask()]))
    expect([status, stdout.trim()]).toEqual([0, path.join(project.folder, 'tool/node_modules')]);
  await ask();
  expect(installs()).toBe(1);
  project.write({ 'tool/package-lock.json': lockFile('2.0.0') });
  await ask();
  expect(installs()).toBe(2);
});

test("a failed install shows npm's output, and is tried again", async () => {
  onInstall('throw new Error("out of ink")');
  expect(await ask()).toMatchObject({ status: 1, stderr: expect.stringContaining('out of ink') });
  onInstall('');
  expect(await ask()).toMatchObject({ status: 0 });
  expect(installs()).toBe(2);
});

test('a process that died while setting up does not hold up the next', async () => {
  const make = (body) =>
    project.node([
      '--eval',
      `require(${JSON.stringify(require.resolve('../support/make-once'))})
        .makeOnce(require('path').resolve('stamp'), '1', () => ${body})`,
    ]);
  expect(await make('process.exit(3)')).toMatchObject({ status: 3 });
  expect(await make('console.log("made")')).toMatchObject({ status: 0, stdout: 'made\n' });
});

test('an unknown host is refused, with the names of the others', async () => {
  expect((await ask('tol')).stderr).toMatch(
    /tol has no package-lock\.json\. The hosts are: tool\./,
  );
});

// What a user gets: a fresh clone, a tarball and a git URL, each used as the README says.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { rowOf, startInGroup } = require('./cli/command');
const { listTracks, parseTrace } = require('./support/devtools');
const { modulesOf } = require('./support/hosts');
const { OUTSIDE_NPM, ROOT, run } = require('./support/project');

const README = fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8');
const INSTALL_TIMEOUT = 600_000;

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tracemark-package-')));
const repository = path.join(scratch, 'repository');
const clone = path.join(scratch, 'clone');
let testOutput;
let exampleOutput;
let tarball;

const env = {
  ...OUTSIDE_NPM,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  PATH: process.env.PATH.split(path.delimiter)
    .filter((folder) => !folder.startsWith(ROOT + path.sep))
    .join(path.delimiter),
};

async function shell(command, cwd, variables) {
  const { status, stdout, stderr } = await run('bash', ['-ec', command], {
    cwd,
    env: { ...env, ...variables },
  });
  if (status !== 0) throw new Error(`"${command}" ended with ${status}:\n${stdout}\n${stderr}`);
  return stdout;
}

/** The README's one code block that holds `text`. */
function snippet(text) {
  const blocks = [...README.matchAll(/^```\w+\n(.*?)^```/gms)]
    .map(([, code]) => code)
    .filter((code) => code.includes(text));
  expect(blocks).toHaveLength(1);
  return blocks[0];
}

beforeAll(async () => {
  // A repository of the working tree, so that changes are tested before they are committed.
  const files = (await shell('git ls-files -z --cached --others --exclude-standard', ROOT)).split(
    '\0',
  );
  for (const file of files.filter((name) => name && fs.existsSync(path.join(ROOT, name)))) {
    fs.cpSync(path.join(ROOT, file), path.join(repository, file));
  }
  await shell(
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test',
    repository,
  );
  await shell('git clone -q repository clone', scratch);
  const [installAndTest, example] = snippet('npm run example').split('\n');
  // One test file, as the whole suite holds this one.
  testOutput = await shell(`${installAndTest} -- react/fast-refresh 2>&1`, clone);
  exampleOutput = await shell(example, clone);
  tarball = path.join(clone, (await shell('npm pack --silent', clone)).trim().split('\n').at(-1));
}, INSTALL_TIMEOUT);

afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

test("the README's command runs tests in a fresh clone, and they install the host that they need", () => {
  expect(testOutput).toContain('Installing the test host "react-18"');
  expect(testOutput).toMatch(/Test Suites:.* 1 passed/);
  expect(fs.existsSync(path.join(clone, '__tests__/hosts/bundlers/node_modules'))).toBe(false);
});

test("the README's command runs the example in a fresh clone, and writes a trace file", () => {
  expect(exampleOutput).toMatch(/^count +errors +total ms .* name$/m);
  expect(exampleOutput).toMatch(/^ +1 +0 .* main {2}app\.ts:\d+$/m);
  expect(exampleOutput).toMatch(/^ +24 +0 .* SearchIndex\.add {2}search-index\.ts:\d+$/m);
  const { traceEvents } = JSON.parse(
    fs.readFileSync(path.join(clone, 'examples/basic/trace.json')),
  );
  expect(traceEvents.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['main', 'search banana']),
  );
});

test('publint finds nothing', async () => {
  expect(await shell(`npx publint --strict "${tarball}"`, ROOT)).toContain('All good!');
});

test('every entry has the right types under every way of resolving', async () => {
  expect(await shell(`npx attw "${tarball}"`, ROOT)).toContain('No problems found');
});

describe.each([
  ['a tarball', () => tarball],
  ['a git URL', () => `git+${pathToFileURL(repository)}`],
])('installed from %s', (source, specifier) => {
  const folder = path.join(scratch, source);
  const server = path.join(scratch, `server from ${source}`);
  const write = (file, text) => fs.writeFileSync(path.join(folder, file), text);

  beforeAll(async () => {
    fs.mkdirSync(folder);
    await shell('npm init -y', folder);
    await shell(snippet('npm install path/to').replace(/path\/to\S+/, `"${specifier()}"`), folder);
    // Before Babel comes, as the command must need no other install.
    fs.cpSync(folder, server, { recursive: true, verbatimSymlinks: true });
    await shell(snippet('npm install --save-dev'), folder);
    write('babel.config.json', snippet('"plugins"'));
  }, INSTALL_TIMEOUT);

  test("the README's command traces an Express app under tsx, until Ctrl-C", async () => {
    for (const name of ['tsx', 'express', '.bin/tsx']) {
      const target = path.join(modulesOf('runners'), name);
      fs.symlinkSync(target, path.join(server, 'node_modules', name));
    }
    fs.cpSync(path.join(__dirname, 'cli/express-app'), server, { recursive: true });
    await shell('npm pkg set scripts.start="tsx src/server.ts"', server);

    const [command, ...args] = snippet('-- npm start').trim().split(' ');
    const started = startInGroup(command, args, { cwd: server, env });
    const [, url] = await started.printed(/listening on (\S+)\n/);
    const statuses = [];
    for (const id of [1, 1, 2, 9]) statuses.push((await fetch(`${url}/users/${id}`)).status);
    started.signalGroup('SIGINT');
    const { stderr } = await started.ended;

    expect(statuses).toEqual([200, 200, 200, 404]);
    expect(stderr).toMatch(rowOf('4 +0', 'getUser {2}src/server\\.ts:6'));
    expect(stderr).toMatch(rowOf('4 +1', 'Users\\.find {2}src/users\\.ts:11'));
    expect(stderr).toMatch(rowOf(4, 'GET /users/:id'));
    const trace = JSON.parse(fs.readFileSync(path.join(server, 'tracemark.json'), 'utf8'));
    expect(trace.metadata.summary.map(({ name }) => name)).toEqual(['getUser', 'Users.find']);
    expect(trace.metadata.summary[1].min).toBeGreaterThan(8);
    expect(listTracks(parseTrace(trace))).toEqual({
      'tracemark/Requests': [1, 1, 2, 9].map((id) => `GET /users/${id}`),
      'tracemark/Functions': Array(4).fill(['getUser', 'Users.find']).flat(),
    });
  });

  test.each([
    ['import', (code) => code, 'mjs'],
    ['require', (code) => code.replace(/import (.*) from (.*);/, 'const $1 = require($2);'), 'cjs'],
  ])(
    "the README's quick start works by %s, and production strips it",
    async (_, adapt, extension) => {
      write(`app.${extension}`, adapt(snippet('report();')));
      const command = snippet('npx babel').replaceAll('.mjs', `.${extension}`);
      expect(await shell(command, folder)).toMatch(
        new RegExp(`^ +3 +0 .* countPrimes {2}app\\.${extension}:4$`, 'm'),
      );
      expect(await shell(command, folder, { NODE_ENV: 'production' })).toContain(
        'no spans have finished',
      );
      expect(fs.readFileSync(path.join(folder, `out.${extension}`), 'utf8')).not.toContain(
        'tracemark/internal',
      );
    },
  );

  test('it brings no peer along, and every entry that needs none loads both ways', async () => {
    const installed = fs.readdirSync(path.join(folder, 'node_modules'));
    expect(
      installed.filter((name) =>
        ['react', 'next', 'vite', '@swc', '@opentelemetry'].includes(name),
      ),
    ).toEqual([]);
    write(
      'entries.cjs',
      `for (const entry of ['', '/marky', '/testing', '/babel', '/loader', '/vite', '/next']) {
        const required = require('tracemark' + entry);
        import('tracemark' + entry).then((imported) => require('assert').deepEqual(Object.keys(required).sort(), Object.keys(imported)));
      }
      console.log(require('fs').readFileSync(require.resolve('tracemark/swc'), 'latin1').slice(1, 4));`,
    );
    expect(await shell('node entries.cjs', folder)).toBe('asm\n');
  });

  test('its types check in a strict project, under both kinds of decorators', async () => {
    const code = `
      import { measure, summary, trace, type TraceOptions } from 'tracemark';
      import plugin from 'tracemark/babel';
      import { profile } from 'tracemark/testing';
      void profile(async () => 1).then((run) => {
        run.assert({ sum: { count: run.result } });
        // @ts-expect-error
        run.assert({ sum: { cuont: 1 } });
      });
      const options: TraceOptions = { color: 'secondary' };
      @trace export class Cart {
        @trace total() { return measure('sum', () => summary().length, options); }
        @trace('size', options) get size(): number { return this.total(); }
        @trace({ min: 1 }) onClick = () => {};
      }
      // @ts-expect-error
      measure('sum', () => {}, { color: 'red' });
      // @ts-expect-error
      plugin({}, { auto: 'some' });`;
    write('typed.mts', code);
    write('typed.cts', code);
    const tsc = `node "${require.resolve('typescript/bin/tsc')}" --noEmit --strict --module node16 --target es2022 typed.mts typed.cts`;
    expect(await shell(`${tsc} && ${tsc} --experimentalDecorators`, folder)).toBe('');
  });
});

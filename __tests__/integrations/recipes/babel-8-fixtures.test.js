const { fork } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const babel = require('@babel/core');
const { SETUPS, compilerFor, syntaxOptions } = require('../../support/babel');
const { errorLines, loadFixtures, stageFixture } = require('../../support/fixtures');
const { createProject } = require('../../support/project');
const { NODE_22, createApp } = require('./hosts');

const fixtures = loadFixtures();
// A file's package decides between `import` and `require`.
const packages = {
  module: createProject({ 'package.json': '{ "type": "module" }' }),
  commonjs: createProject({ 'package.json': '{}' }),
};
let server;

beforeAll(async () => {
  const copy = (file) => fs.readFileSync(require.resolve(file), 'utf8');
  const files = { 'server.js': copy('./babel-8-server'), 'babel.js': copy('../../support/babel') };
  const { folder } = createApp(files, ['@babel'], 'babel-8');
  server = fork('server.js', { cwd: folder, execPath: NODE_22, execArgv: [] });
  const [{ version }] = await once(server, 'message');
  expect(version).toMatch(/^8\./);
});

afterAll(() => {
  server.kill();
  Object.values(packages).forEach((project) => project.remove());
});

async function compile(request) {
  server.send(request);
  const [{ code, error }] = await once(server, 'message');
  if (error) throw new Error(error);
  return code;
}

test.each(fixtures.filter(({ isError }) => isError))('$name: the same errors', async (fixture) => {
  for (const enabled of [true, false]) {
    const failure = await compile({
      code: fixture.sources[fixture.input],
      filename: path.join(fixture.folder, fixture.input),
      options: { ...fixture.options, enabled },
    }).catch((error) => error);
    expect(errorLines(failure.message)).toEqual(fixture.errors);
  }
});

const runnable = fixtures.filter(({ isError }) => !isError);

// The two versions lay code out differently, so Babel 7 prints both sides again.
test.each(runnable)('$name: the same production code', async (fixture) => {
  const filename = path.join(packages[fixture.type].folder, fixture.input);
  const reprint = (code) =>
    babel.transformSync(code, {
      ...syntaxOptions(filename, fixture),
      minified: true,
      comments: false,
    }).code;
  const options = { ...fixture.options, enabled: false };
  const stripped = await compile({
    code: fixture.sources[fixture.input],
    filename,
    options,
    fixture,
  });
  expect(reprint(stripped)).toBe(reprint(fs.readFileSync(fixture.outputFile('prod'), 'utf8')));
});

test.each(runnable)('$name: the same spans, beside the presets', async (fixture) => {
  const setup = 'ES5, the plugin last';
  const options = { ...fixture.options, enabled: true };
  const stage = stageFixture(fixture, compilerFor(SETUPS[setup], fixture));
  try {
    const traced = await stage.run((code, filename) =>
      compile({ setup, code, filename, options, fixture }),
    );
    expect(traced.behaviour).toMatchObject({ status: 0, stderr: '' });
    expect(traced.spans).toEqual(fixture.expected.development);
  } finally {
    stage.remove();
  }
});

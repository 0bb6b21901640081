// Reads fixtures/, and runs a fixture as any compiler has compiled it. See docs/contributing.md.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, createProject } = require('./project');

const FIXTURES = path.join(ROOT, 'fixtures');
const SOURCE = /^(?!output\.).*\.[cm]?[jt]sx?$/;
const RECORDER = path.join(__dirname, 'recorder.js');

function loadFixture(folder) {
  const name = path.basename(folder);
  const files = fs.readdirSync(folder);
  const read = (file) =>
    files.includes(file) ? fs.readFileSync(path.join(folder, file), 'utf8') : undefined;
  const sources = Object.fromEntries(
    files.filter((file) => SOURCE.test(file)).map((file) => [file, read(file)]),
  );
  const input = files.find((file) => file.startsWith('input.'));
  const { options = {}, sloppy = false, type } = JSON.parse(read('fixture.json') ?? '{}');
  const hasModuleSyntax = /^(import|export)\b/m.test(sources[input]);
  return {
    name,
    folder,
    input,
    sources,
    options,
    sloppy,
    /** The `type` of the package that the fixture runs in. */
    type: type ?? (hasModuleSyntax ? 'module' : 'commonjs'),
    canBecomeCommonJs: hasModuleSyntax && !type && !input.endsWith('.mjs'),
    isError: name.startsWith('error-'),
    errors: read('error.txt')?.trimEnd().split('\n'),
    expected: JSON.parse(read('spans.json') ?? 'null'),
    outputFile: (mode) => path.join(folder, `output.${mode}${path.extname(input)}`),
  };
}

function loadFixtures() {
  const foldersIn = (folder) => fs.readdirSync(folder).map((name) => path.join(folder, name));
  return foldersIn(FIXTURES).flatMap(foldersIn).map(loadFixture);
}

/** The `file:line:column: message` lines of a failed build, from either compiler. */
function errorLines(message) {
  return message.match(/\b[\w.-]+\.[cm]?[jt]sx?:\d+:\d+: .*/g) ?? [];
}

/** A project that holds the fixture's sources, for a compiler to read and for Node to run. */
function stageFixture(fixture, { toCommonJs = false } = {}) {
  const manifest = (type) => JSON.stringify({ type });
  const project = createProject({ ...fixture.sources, 'package.json': manifest(fixture.type) }, [
    'react',
    'react-dom',
  ]);
  const outputName = (file) => `out/${file.replace(/\.[jt]sx?$/, '.js')}`;
  const runs = new Map();

  async function execute(compiled) {
    project.write({
      ...compiled,
      'out/package.json': manifest(toCommonJs ? 'commonjs' : fixture.type),
    });
    const { status, stdout, stderr } = await project.node([
      '--require',
      RECORDER,
      outputName(fixture.input),
    ]);
    const [output, recorded = '{}'] = stdout.split('\0');
    return { behaviour: { status, stdout: output, stderr }, ...JSON.parse(recorded) };
  }

  return {
    ...project,
    /** `compile(code, filename)` gives the code to run. Equal code is run only once. */
    async run(compile) {
      const compiled = {};
      for (const [file, code] of Object.entries(fixture.sources)) {
        compiled[outputName(file)] = await compile(code, path.join(project.folder, file));
      }
      const key = JSON.stringify(compiled);
      if (!runs.has(key)) runs.set(key, await execute(compiled));
      return { code: Object.values(compiled).join('\n'), ...runs.get(key) };
    },
  };
}

/** `compile(code, filename, pluginOptions)` leaves the plugin out when given no options. */
async function runThreeWays(stage, fixture, compile) {
  const way = (options) => stage.run((code, filename) => compile(code, filename, options));
  return {
    plain: await way(undefined),
    traced: await way({ ...fixture.options, enabled: true }),
    stripped: await way({ ...fixture.options, enabled: false }),
  };
}

function expectAgreement({ plain, traced, stripped }, { expected }) {
  expect(plain.behaviour).toEqual({ status: 0, stdout: expect.stringMatching(/\S/), stderr: '' });
  expect(traced.behaviour).toEqual(plain.behaviour);
  expect(stripped.behaviour).toEqual(plain.behaviour);
  expect(traced.spans).toEqual(expected.development);
  expect(traced.warnings).toEqual(expected.warnings ?? []);
  expect(stripped.spans).toEqual(expected.production ?? []);
  if (!expected.production) expect(stripped.code).not.toMatch(/(from |require\()["']tracemark/);
}

module.exports = { errorLines, expectAgreement, loadFixtures, runThreeWays, stageFixture };

// Projects that have no tracemark of their own, and the Nodes that run them.
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { modulesOf } = require('../../support/hosts');
const { QUICK_START, ROOT, createProject, run } = require('../../support/project');

function nodeOf(host) {
  const modules = modulesOf(host);
  const name = fs.readdirSync(modules).find((folder) => folder.startsWith('node-'));
  if (!name) throw new Error(`__tests__/hosts/${host} lists no Node for this platform.`);
  return path.join(modules, name, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
}

const NODES = [
  ['the Node of the tests', process.execPath],
  ['Node 22', nodeOf('node-22')],
  ['Node 24', nodeOf('node-24')],
];
const IMPORT = ['--import', pathToFileURL(`${ROOT}/dist/esm/integrations/register.js`).href];
const REQUIRE = ['--require', path.join(ROOT, 'dist/cjs/integrations/register.js')];

const projects = [];
afterAll(() => projects.forEach((project) => project.remove()));

/** `packages` are linked from the host `runners`. */
function createProgram(files, packages = []) {
  const project = createProject({ 'package.json': '{}', ...files });
  projects.push(project);
  fs.unlinkSync(path.join(project.folder, 'node_modules/tracemark'));
  for (const name of packages) project.link(name, path.join(modulesOf('runners'), name));
  return {
    ...project,
    cache: path.join(project.folder, 'node_modules/.cache/tracemark'),
    start: (args, { node = process.execPath, options, env, cwd = '' } = {}) =>
      run(node, args, {
        cwd: path.join(project.folder, cwd),
        env: { ...QUICK_START, TRACEMARK_OPTIONS: JSON.stringify(options), ...env },
      }),
  };
}

/** An expression that prints the rows of `summary`, sorted. */
const PRINT_ROWS =
  "console.log(summary().map((row) => `${row.name} ${row.file}:${row.line} x${row.count}`).sort().join('\\n'))";

/** The result of a run that prints these lines and nothing else. */
const printed = (...lines) => ({ status: 0, stdout: `${lines.join('\n')}\n`, stderr: '' });

module.exports = { IMPORT, NODES, PRINT_ROWS, REQUIRE, ROOT, createProgram, printed };

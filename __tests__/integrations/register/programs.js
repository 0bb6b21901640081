// Projects that have no tracemark of their own, and the Nodes that run them.
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { modulesOf } = require('../../support/hosts');
const { NODES } = require('../../support/nodes');
const { QUICK_START, ROOT, createProject, run } = require('../../support/project');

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

// Jest cannot require Oxc, which is an ES module, so the loader runs in a process of its own.
const { createProject } = require('../../support/project');

const RUN_LOADER = require.resolve('../../support/run-loader');

async function load(project, options, flags = []) {
  const { status, stdout, stderr } = await project.node([
    ...flags,
    RUN_LOADER,
    JSON.stringify(options),
  ]);
  if (status !== 0) throw new Error(stderr);
  return { files: JSON.parse(stdout), stderr };
}

/** What the loader gives for `files` with Babel's printer, and for Turbopack's dev server. */
async function compileBothWays(files, options = {}) {
  const project = createProject({ 'files.json': JSON.stringify(files) }, ['@babel/core']);
  try {
    const printed = await load(project, { ...options, nextDirect: true });
    const spliced = await load(project, { ...options, nextDirect: true, nextSplice: true });
    expect(spliced.stderr).toBe(printed.stderr);
    return { printed: printed.files, spliced: spliced.files };
  } finally {
    project.remove();
  }
}

/** Turbopack gives an ES module a `require`, and Node does not. The code keeps its lines. */
const withRequire = (code) =>
  `${code}
  import { createRequire } from 'node:module';
  function require(name) { return createRequire(import.meta.url)(name); }`;

module.exports = { compileBothWays, load, withRequire };

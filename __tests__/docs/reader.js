// A reader's project, with tracemark installed, and a shell to type the guides' commands in.
const fs = require('node:fs');
const path = require('node:path');
const { BIN, startInGroup } = require('../cli/command');
const { createApp } = require('../integrations/recipes/hosts');
const { OUTSIDE_NPM, ROOT } = require('../support/project');

const ENV = {
  ...OUTSIDE_NPM,
  npm_config_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  JEST_WORKER_ID: undefined,
  FORCE_COLOR: undefined,
  NO_COLOR: '1',
};

const startShell = (cwd, command, env) =>
  startInGroup('bash', ['-eo', 'pipefail', '-c', command], { cwd, env: { ...ENV, ...env } });

/** Gives all that the command printed, and fails with that unless it ended with `status`. */
async function shell(cwd, command, { status = 0, env } = {}) {
  const ended = await startShell(cwd, command, env).ended;
  const output = ended.stdout + ended.stderr;
  if (ended.status !== status) throw new Error(`${command} ended with ${ended.status}:\n${output}`);
  return output;
}

/** Lets `npx` find a command of an installed package. */
function linkCommand(folder, name, script) {
  const commands = path.join(folder, 'node_modules/.bin');
  fs.mkdirSync(commands, { recursive: true });
  fs.symlinkSync(path.join('..', script), path.join(commands, name));
}

function createReaderProject(files, packages = []) {
  const project = createApp(files, packages, 'guides');
  const script = path.join('tracemark', path.relative(ROOT, BIN));
  fs.chmodSync(path.join(project.folder, 'node_modules', script), 0o755);
  linkCommand(project.folder, 'tracemark', script);
  return { ...project, shell: (command, options) => shell(project.folder, command, options) };
}

module.exports = { createReaderProject, linkCommand, shell, startShell };

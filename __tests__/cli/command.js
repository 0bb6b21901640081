const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { QUICK_START, ROOT } = require('../support/project');

const BIN = path.join(ROOT, require('../../package.json').bin.tracemark);

/**
 * Starts a command in a process group of its own, as a terminal does. `ended` resolves with
 * `{ status, signal, stdout, stderr }`, and `printed(pattern)` with the match once stdout has one.
 */
function startInGroup(command, args, { cwd, env, input = '' }) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, NODE_ENV: undefined, COLUMNS: undefined, ...QUICK_START, ...env },
    detached: true,
  });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  child.stdin.on('error', () => {}).end(input);
  const signalGroup = (signal) => process.kill(-child.pid, signal);
  const giveUp = setTimeout(() => signalGroup('SIGKILL'), 110_000);
  const ended = new Promise((resolve) => {
    child.on('close', (status, signal) => {
      clearTimeout(giveUp);
      resolve({ status, signal, ...output });
    });
  });
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output.stdout) && resolve(pattern.exec(output.stdout));
      child.stdout.on('data', look);
      look();
      ended.then(() => reject(new Error(`It never printed ${pattern}:\n${output.stderr}`)));
    });
  return { child, ended, printed, signalGroup };
}

function commandIn(project) {
  const start = (args, { node = process.execPath, ...options } = {}) =>
    startInGroup(node, [BIN, ...args], { cwd: project.folder, ...options });
  return {
    start,
    tracemark: (args, options) => start(args, options).ended,
    /** Takes the file away, so that no test reads that of another. */
    takeTrace(name = 'tracemark.json') {
      const file = path.join(project.folder, name);
      const trace = JSON.parse(fs.readFileSync(file, 'utf8'));
      fs.rmSync(file);
      return trace;
    },
  };
}

const countsOf = (rows) => Object.fromEntries(rows.map(({ name, count }) => [name, count]));
const slicesOf = (trace) => trace.traceEvents.filter(({ ph }) => ph === 'X');

/** Matches the line of a text table that has this count and name. */
const rowOf = (count, name) => new RegExp(`^ *${count} .* ${name}(?!\\w)`, 'm');

module.exports = { BIN, commandIn, countsOf, rowOf, slicesOf, startInGroup };

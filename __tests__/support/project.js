const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '../..');

/** For a Node that stays offline. Extra certificates, if set, are parsed at every start. */
const QUICK_START = { NODE_EXTRA_CA_CERTS: undefined };

/** Unsets the variables by which `npm test` points an inner npm back at this checkout. */
const OUTSIDE_NPM = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_/i.test(name))
    .map((name) => [name, undefined]),
);

/**
 * A folder outside the checkout in which `tracemark` resolves to the built package, and each of
 * `links` to our own copy of that package.
 */
function createProject(files = {}, links = []) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tracemark-')));
  const project = {
    folder,
    write(more) {
      for (const [name, text] of Object.entries(more)) {
        fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
        fs.writeFileSync(path.join(folder, name), text);
      }
    },
    link(name, target = path.join(ROOT, 'node_modules', name)) {
      const link = path.join(folder, 'node_modules', name);
      fs.mkdirSync(path.dirname(link), { recursive: true });
      fs.symlinkSync(target, link, 'junction');
    },
    node: (args, { env, ...options } = {}) =>
      run(process.execPath, args, { cwd: folder, env: { ...QUICK_START, ...env }, ...options }),
    remove: () => fs.rmSync(folder, { recursive: true, force: true }),
  };
  project.link('tracemark', ROOT);
  for (const name of links) project.link(name);
  project.write(files);
  return project;
}

/** Resolves with `{ status, stdout, stderr }`, whatever the status. Jest's NODE_ENV is left out. */
function run(command, args, { env, ...options } = {}) {
  const settings = {
    maxBuffer: 2 ** 28,
    env: { ...process.env, NODE_ENV: undefined, ...env },
    ...options,
  };
  return new Promise((resolve) => {
    execFile(command, args, settings, (error, stdout, stderr) => {
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr });
    });
  });
}

module.exports = { OUTSIDE_NPM, QUICK_START, ROOT, createProject, run };

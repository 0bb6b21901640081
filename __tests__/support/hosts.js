// Each folder of __tests__/hosts is a small package that holds tools which the tests drive. They
// stand apart because some are second versions of our own dev dependencies, and because an
// install from a git URL would otherwise have to fetch them all. No jest here: scripts use this too.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { makeOnce } = require('./make-once');

const HOSTS = path.resolve(__dirname, '../hosts');
const INSTALL = 'npm ci --include=dev --no-audit --no-fund --omit-lockfile-registry-resolved';

const listHosts = (hosts = HOSTS) =>
  fs
    .readdirSync(hosts)
    .filter((name) => fs.existsSync(path.join(hosts, name, 'package-lock.json')));

/** The node_modules of a host, installed first if it is missing or its lock file has changed. */
function modulesOf(host, hosts = HOSTS) {
  if (!listHosts(hosts).includes(host)) {
    throw new Error(
      `${path.join(hosts, host)} has no package-lock.json. The hosts are: ${listHosts(hosts).join(', ')}.`,
    );
  }
  const cwd = path.join(hosts, host);
  const modules = path.join(cwd, 'node_modules');
  const lock = fs.readFileSync(path.join(cwd, 'package-lock.json'), 'utf8');
  makeOnce(path.join(modules, '.installed-lock'), lock, () => {
    process.stderr.write(`Installing the test host "${host}"\n`);
    const { status, stdout, stderr } = spawnSync(INSTALL, { cwd, shell: true, maxBuffer: 2 ** 28 });
    if (status !== 0) throw new Error(`"${INSTALL}" failed in ${cwd}:\n${stdout}${stderr}`);
  });
  return modules;
}

module.exports = { listHosts, modulesOf };

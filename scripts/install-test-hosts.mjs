// Each folder of __tests__/hosts is a small package that holds tools which the tests drive. They
// stand apart because some are second versions of our own dev dependencies, and because an
// install from a git URL would otherwise have to fetch them all.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const hosts = path.resolve(import.meta.dirname, '../__tests__/hosts');

for (const name of readdirSync(hosts)) {
  const cwd = path.join(hosts, name);
  const lock = readFileSync(path.join(cwd, 'package-lock.json'), 'utf8');
  const installed = path.join(cwd, 'node_modules', '.installed-lock');
  if (existsSync(installed) && readFileSync(installed, 'utf8') === lock) continue;
  console.log(`Installing the test host "${name}"`);
  execSync('npm ci --no-audit --no-fund --omit-lockfile-registry-resolved', {
    cwd,
    stdio: 'inherit',
  });
  writeFileSync(installed, lock);
}

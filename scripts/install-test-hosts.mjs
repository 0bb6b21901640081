// Installs the named folders of __tests__/hosts, or all of them, ahead of the tests that would.
import { listHosts, modulesOf } from '../__tests__/support/hosts.js';

const named = process.argv.slice(2);
for (const host of named.length ? named : listHosts()) modulesOf(host);

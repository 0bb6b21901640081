import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PACKAGE_FOLDER } from '../runtime-location.js';

/**
 * A hash of this copy's code, for the keys of the bundlers' caches. Neither sees a change to a
 * loader in node_modules, and two builds of tracemark can have one version number.
 */
export function buildId(): string {
  return readFileSync(path.join(PACKAGE_FOLDER, 'dist/build-id.txt'), 'utf8');
}

// Traced code names the runtime, but may lie where tracemark is not installed.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { RUNTIME_IMPORTS } from '../runtime-location.js';
import { PACKAGE_FOLDER } from './location.js';

/** From here, tracemark's own name resolves through its `exports`. */
export const OWN_MANIFEST = path.join(PACKAGE_FOLDER, 'package.json');
export const OWN_MANIFEST_URL = pathToFileURL(OWN_MANIFEST).href;

const HELPERS_URL = new URL('dist/esm/runtime/internal.js', OWN_MANIFEST_URL).href;

/** The helpers must be those of the compiler, so a copy in the project does not count. */
export const isHelpers = (specifier: string) => RUNTIME_IMPORTS.includes(specifier);

/** What the user imports comes from the project's copy, if it has one. */
export const isTracemark = (specifier: string) => /^tracemark($|\/)/.test(specifier);

export function isTraced(code: string): boolean {
  return code.includes('tracemark/internal') || code.includes('/dist/esm/runtime/internal.js');
}

/** For an ES module whose imports no hook of ours will see. */
export function linkByUrl(code: string): string {
  return code.replace(
    '} from "tracemark/internal";',
    () => `} from ${JSON.stringify(HELPERS_URL)};`,
  );
}

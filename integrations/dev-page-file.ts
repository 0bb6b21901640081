import path from 'node:path';
import { PACKAGE_FOLDER } from './runtime-location.js';

/** The script that a dev server adds to its pages. */
export const DEV_PAGE_FILE = path.join(PACKAGE_FOLDER, 'dist/esm/runtime/dev-page.js');

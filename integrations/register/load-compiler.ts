import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Compiler from './compiler.js';
import { PACKAGE_FOLDER } from './location.js';

const FILE = path.join(PACKAGE_FOLDER, 'dist/cjs/integrations/register/compiler.js');

/** Babel takes long to load, so it waits for a file that is not in the cache. */
export function withCompiler<Result>(use: (compiler: typeof Compiler) => Result): Result {
  // Babel changes both, and the program's errors would show it.
  const { stackTraceLimit, prepareStackTrace } = Error;
  try {
    return use(createRequire(FILE)(FILE) as typeof Compiler);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  }
}

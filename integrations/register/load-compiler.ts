import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import path from 'node:path';
import type * as Compiler from './compiler.js';
import type { CommonJsModule } from './host.js';
import { PACKAGE_FOLDER } from './location.js';

const FILE = path.join(PACKAGE_FOLDER, 'dist/cjs/integrations/register/compiler.js');

/** Babel takes long to load, so it waits for a file that is not in the cache. */
export function withCompiler<Result>(use: (compiler: typeof Compiler) => Result): Result {
  // Babel changes both, and the program's errors would show it.
  const { stackTraceLimit, prepareStackTrace } = Error;
  try {
    return use(load());
  } catch (error) {
    // The message says where the user's mistake is. Babel's stack and fields would only bury it.
    throw error instanceof SyntaxError ? withoutStack(error) : error;
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  }
}

function withoutStack({ name, message }: SyntaxError): SyntaxError {
  return Object.assign(new SyntaxError(message), { stack: `${name}: ${message}` });
}

/** Not by `require`, or the project's own hooks would compile all of Babel. */
function load(): typeof Compiler {
  const { cache } = createRequire(FILE);
  if (!cache[FILE]) {
    const module = Object.assign(new Module(FILE), { filename: FILE, loaded: true });
    (module as unknown as CommonJsModule)._compile(readFileSync(FILE, 'utf8'), FILE);
    cache[FILE] = module;
  }
  return cache[FILE].exports as typeof Compiler;
}

// Shows the source to the later loaders of one module that judge it: ts-loader and react-docgen.
import type { Compiled } from '../compile.js';
import { unchecked, uncheckedMap, withAppendix } from './texts.js';

type Result = [error?: Error | null, code?: string, ...rest: unknown[]];
type Loader = (this: Context, code: string, map?: unknown) => unknown;

interface Context {
  async(): (...result: Result) => void;
}

/** webpack and Rspack make these anew for each module. */
export interface LoaderEntry {
  path?: string;
  options?: unknown;
  normal?: Loader;
}

const TS_LOADER = /[\\/]ts-loader[\\/](?:dist[\\/])?index\.js$/;
const DOCGEN_LOADER = /[\\/]react-docgen-loader\.[cm]?js$/;

/** Gives what to pass on to `later`, the loaders that have yet to run. */
export function serveLoaders(later: LoaderEntry[], source: string, compiled: Compiled): Compiled {
  let result = compiled;
  for (const entry of later) {
    if (DOCGEN_LOADER.test(entry.path ?? '')) wrap(entry, (loader) => documenting(loader, source));
    if (TS_LOADER.test(entry.path ?? '') && checksTypes(entry)) {
      wrap(entry, (loader) => checking(loader, source));
      result = { code: unchecked(compiled.code), map: uncheckedMap(compiled.map) };
    }
  }
  return result;
}

function checksTypes({ options }: LoaderEntry): boolean {
  const { transpileOnly, happyPackMode } = Object(options) as Record<string, unknown>;
  return !transpileOnly && !happyPackMode;
}

/** webpack has loaded the function by now. Rspack sets it just before the call. */
function wrap(entry: LoaderEntry, around: (loader: Loader) => Loader): void {
  let loader = entry.normal;
  Object.defineProperty(entry, 'normal', {
    configurable: true,
    get: () => loader && around(loader),
    set: (loaded: Loader) => (loader = loaded),
  });
}

/** ts-loader takes its errors and declarations from the last text that it was given. */
function checking(loader: Loader, source: string): Loader {
  return function (code, map) {
    const done = this.async();
    // In one turn, so that no other file is checked against our output.
    Promise.all([call(loader, this, code, map), call(loader, this, source)]).then(
      ([emitted, [error]]) => (error ? done(error) : done(...emitted)),
      done,
    );
  };
}

function documenting(loader: Loader, source: string): Loader {
  return function (code, map) {
    const done = this.async();
    call(loader, this, source).then(
      ([error, documented]) => done(error, withAppendix(code, source, documented), map),
      done,
    );
  };
}

function call(loader: Loader, context: Context, code: string, map?: unknown): Promise<Result> {
  return new Promise((resolve, reject) => {
    const callback = (...result: Result) => resolve(result);
    const own = Object.create(context, {
      async: { value: () => callback },
      callback: { value: callback },
    }) as Context;
    Promise.resolve(loader.call(own, code, map)).catch(reject);
  });
}

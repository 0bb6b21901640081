import { createWorkFilter, type Compile, type ResolvedOptions } from '../compile.js';

/**
 * Tries a quicker compiler first, which `load` gives for the first file that may hold work. A file
 * that it throws for, or that has a source map to be merged, goes to `longWay`.
 */
export function withShortcut(
  options: ResolvedOptions,
  load: () => Compile | undefined,
  longWay: Compile,
): Compile {
  const isWanted = createWorkFilter(options);
  let loaded: { compile: Compile | undefined } | undefined;
  return (code, filename, extras) => {
    if (!isWanted(code, filename)) return undefined;
    if (extras?.inputSourceMap) return longWay(code, filename, extras);
    const { compile } = (loaded ??= { compile: load() });
    try {
      if (compile) return allOrNothing(() => compile(code, filename, extras));
    } catch {
      // The long way compiles it, or says what is wrong with it.
    }
    return longWay(code, filename, extras);
  };
}

/** Work that throws is done again by Babel, so it leaves no warning, and needs no stack. */
function allOrNothing<Result>(work: () => Result): Result {
  const { warn } = console;
  const { stackTraceLimit } = Error;
  const warnings: string[] = [];
  console.warn = (line: string) => void warnings.push(line);
  // The parser tries out TypeScript's readings by throwing, also in a correct file.
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    const result = work();
    for (const line of warnings) warn.call(console, line);
    return result;
  } finally {
    console.warn = warn;
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

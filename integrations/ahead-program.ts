// Compiles an app's routes, and prints the results. `compileAhead` starts it.
import { writeFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { createWorkFilter, type Compile, type ResolvedOptions } from './compile.js';
import { loadSplicingCompiler } from './splice/compile.js';
import { lineOf } from './ahead/results.js';
import { createCrawler, routesByDepth } from './ahead/routes.js';

const STDOUT = 1;

/** Each of the loader's processes holds all that is printed. */
const MAX_PRINTED = 20_000_000;

function compileRoutes(appFolder: string, options: ResolvedOptions): void {
  let compile: Compile | undefined;
  const isWanted = createWorkFilter(options);
  const crawl = createCrawler(appFolder);
  let printed = 0;
  for (const routes of routesByDepth(appFolder)) {
    for (const { file, source } of crawl(routes)) {
      if (!isWanted(source, file)) continue;
      if (!(compile ??= loadSplicingCompiler(options))) return;
      const line = attempt(compile, file, source);
      if (line) writeFileSync(STDOUT, line);
      if ((printed += line.length) > MAX_PRINTED) return;
    }
    // The home page is the likeliest to be opened at once. The rest takes only idle time.
    setPriority(constants.priority.PRIORITY_LOW);
  }
}

function attempt(compile: Compile, file: string, source: string): string {
  try {
    return lineOf(file, { source, compiled: compile(source, file) });
  } catch {
    return '';
  }
}

// The process is over before the optimiser would have paid for more. Node 22 passes over the second.
setFlagsFromString('--no-turbo-inlining');
setFlagsFromString('--interrupt-budget=500000');
// A file with a warning is left to the loader, whose output the user sees.
console.warn = (warning: string) => {
  throw new Error(warning);
};
compileRoutes(...(JSON.parse(process.argv[2]!) as [string, ResolvedOptions]));

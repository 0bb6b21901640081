// Turbopack runs the loader in several processes, which start late and each warm up on their own.
// One process that begins with the dev server does that work once, and far sooner.
import { spawn, type ChildProcess } from 'node:child_process';
import { createHash } from 'node:crypto';
import { closeSync, existsSync, mkdirSync, openSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { ResolvedOptions } from '../compile.js';
import { PACKAGE_FOLDER } from '../runtime-location.js';

const PROGRAM = path.join(PACKAGE_FOLDER, 'dist/cjs/integrations/ahead-program.js');

/** Each tree is garbage a moment later, and a small young heap would copy it first. */
const ROOMY_HEAP = '--min-semi-space-size=32';

/** Next.js may load the config again, and with it this module. */
const LATEST = Symbol.for('tracemark.next.ahead');

interface Work {
  file: string;
  child: ChildProcess | undefined;
}

/** Gives the file that the results will be in. It is never one of an earlier run. */
export function compileAhead(
  appFolder: string,
  distDir: string,
  options: ResolvedOptions,
): string | undefined {
  const job = JSON.stringify([appFolder, options]);
  const folder = path.resolve(appFolder, distDir, 'cache/tracemark');
  const file = path.join(folder, createHash('sha256').update(job).digest('hex').slice(0, 16));
  const home = process as { [LATEST]?: Work };
  if (home[LATEST]?.file === file) return file;
  home[LATEST]?.child?.kill();
  try {
    rmSync(folder, { recursive: true, force: true });
    // With its own cache, Turbopack asks only for files that are new to it.
    const isWarm = existsSync(path.resolve(appFolder, distDir, 'dev/cache/turbopack'));
    home[LATEST] = { file, child: isWarm ? undefined : start(job, file) };
    return file;
  } catch {
    // The loader compiles each file when it is asked to.
    return undefined;
  }
}

function start(job: string, file: string): ChildProcess {
  mkdirSync(path.dirname(file), { recursive: true });
  const output = openSync(file, 'w');
  try {
    const child = spawn(process.execPath, [ROOMY_HEAP, PROGRAM, job], {
      stdio: ['ignore', output, 'ignore'],
      // It needs none of the user's preloads or debugger flags.
      env: { ...process.env, NODE_OPTIONS: undefined },
      windowsHide: true,
    });
    child.on('error', () => {}).unref();
    return child;
  } finally {
    closeSync(output);
  }
}

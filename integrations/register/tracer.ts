// Decides which files to trace, and gives their traced text from the cache or the compiler.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { createFileFilter, mayHoldWork } from '../../plugin-babel/files.js';
import { relativeName } from '../../plugin-babel/source/file-name.js';
import { nearestManifest } from '../../plugin-babel/source/packages.js';
import { withoutControls } from '../../plugin-babel/source/strings.js';
import type { ResolvedOptions } from '../compile.js';
import { PACKAGE_FOLDER } from './location.js';
import { createCache } from './cache.js';
import { hasSourceMapReader, warn, withoutBom } from './host.js';
import { readInputMap } from './compile/input-map.js';
import { withCompiler } from './load-compiler.js';

export interface Tracer {
  /** By the name alone. */
  takes(file: string): boolean;
  /** Gives `undefined` for a file that stays as it is. */
  trace(file: string, code: string): string | undefined;
  /** Says once that a file runs untraced, if it has anything to trace. */
  reportMissed(file: string, reason: string): void;
}

/** A command in `bin/` often has no extension. */
const SOURCE_FILE = /(?<!\.d)\.[cm]?ts$|\.[cm]?js$|\.[jt]sx$|(^|[\\/])[^.\\/]+$/;

/** Package managers that are installed outside any node_modules. */
const LAUNCHER =
  /(^|\/)\.(yarn\/(releases|plugins|sdks)\/|pnp\.)|^(\.\.|[a-z]:)\/(.*\/)?(corepack|nodejs|\.?yarn(-v[\d.]+)?)\//i;

const OWN_FILES = path.join(PACKAGE_FOLDER, 'dist', path.sep);

export const OVERTAKEN = 'another loader compiled it first. Name tracemark/register before it.';

const ANNOTATION = /@trace(?:-file|-statement)?(?![\w/-])/;

/** Held from the start, since `serve` replaces the one on `fs`. */
const readFromDisk = readFileSync;

export function readSource(file: string): string | undefined {
  try {
    return withoutBom(readFromDisk(file, 'utf8'));
  } catch {
    // Node, or the hook that made up this file, knows better what to say.
    return undefined;
  }
}

export function createTracer(options: ResolvedOptions): Tracer {
  const isIncluded = createFileFilter(options);
  const cache = createCache(options.root);
  const settings = JSON.stringify(options);
  const manifests = new Map<string, string>();
  const said = new Set<string>();

  const warnOnce = (line: string) => {
    if (!said.has(line)) warn(line);
    said.add(line);
  };
  // The plugin reads a package's type and dependencies.
  const manifestOf = (folder: string) => {
    if (!manifests.has(folder))
      manifests.set(folder, JSON.stringify(nearestManifest(folder) ?? {}));
    return manifests.get(folder)!;
  };

  return {
    takes(file) {
      if (!SOURCE_FILE.test(file) || file.startsWith(OWN_FILES)) return false;
      const name = relativeName(file, options.root);
      return isIncluded(name) && !LAUNCHER.test(name);
    },
    trace(file, code) {
      if (!mayHoldWork(code, options)) return undefined;
      const isMapped = hasSourceMapReader();
      const inputMap = isMapped ? readInputMap(file, code) : undefined;
      const inputs = [code, manifestOf(path.dirname(file)), inputMap ?? ''];
      const result = cache([file, settings, String(isMapped)], inputs, () => {
        const job = { file, code, isMapped, inputMap, isAnnotated: ANNOTATION.test(code) };
        return withCompiler(({ traceFile }) => traceFile(job, options));
      });
      result.warnings.forEach(warnOnce);
      return result.code;
    },
    reportMissed(file, reason) {
      const code = readSource(file) ?? '';
      if (!ANNOTATION.test(code) && (options.auto ?? 'off') === 'off') return;
      const name = withoutControls(relativeName(file, options.root));
      warnOnce(`tracemark: ${name} runs untraced: ${reason}`);
    },
  };
}

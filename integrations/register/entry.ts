// Any `--import` makes Node load the entry as `import` would, past the handlers that ts-node and its
// kin put in `require.extensions`. Such an entry is sent back to the CommonJS loader.
import path from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { nearestManifest } from '../../plugin-babel/source/packages.js';
import { hasLoaderFlag, loader, nodeFlags } from './host.js';

export function findRequiredEntry(): string | undefined {
  const given = process.argv[1];
  if (!given || !isMainThread || !isOnlyImport()) return undefined;
  try {
    const file = loader._resolveFilename(path.resolve(given));
    const extension = path.extname(file);
    const hasHandler = /^\.(c?ts|[jt]sx)$/.test(extension) && '.ts' in loader._extensions;
    const isModule = extension !== '.cts' && nearestManifest(path.dirname(file))?.type === 'module';
    return hasHandler && !isModule ? file : undefined;
  } catch {
    // Node reports a missing entry.
    return undefined;
  }
}

/** The `ts-node` command starts the program with this. */
export function keepRunMainOnCommonJs(): void {
  const { runMain } = loader;
  loader.runMain = function (...args) {
    const entry = findRequiredEntry();
    if (entry) loader._load(entry, null, true);
    else runMain.apply(this, args);
  };
}

/** With a loader, or a runner that is imported, the entry goes the same way with us as without. */
function isOnlyImport(): boolean {
  return !hasLoaderFlag() && !/(^|[\s=/\\])tsx\b|typescript-runner/.test(nodeFlags());
}

// How to start a TypeScript entry on this Node.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { nearestManifest } from '../../plugin-babel/source/packages.js';
import { builtUrl } from './location.js';

/** The flags with which `node <flags> entry` runs the entry. JavaScript needs none. */
export function typeScriptFlags(entry: string, cwd: string): string[] {
  if (!/\.([cm]?ts|tsx)$/.test(entry)) return [];
  const file = path.resolve(cwd, entry);
  const find = (name: string) => resolveFrom(name, [file, path.resolve(cwd, 'package.json')]);
  const manifest = nearestManifest(path.dirname(file));
  const declared = { ...manifest?.dependencies, ...manifest?.devDependencies };

  const tsx = find('tsx');
  const tsNode = find('typescript') && find('ts-node/register');
  // Another tool may have brought tsx along.
  const prefersTsNode = tsNode && 'ts-node' in declared && !('tsx' in declared);
  // tsx 3 has no `--import`, and no `esm/api`.
  if (tsx && find('tsx/esm/api') && !prefersTsNode) return ['--import', pathToFileURL(tsx).href];
  if (!tsNode) return ['--import', builtUrl('typescript-runner')];

  const isModule = file.endsWith('.mts') || (manifest?.type === 'module' && !file.endsWith('.cts'));
  if (!isModule) return ['--require', tsNode];
  // `--loader` would print a warning.
  const hooks = JSON.stringify(pathToFileURL(find('ts-node/esm')!).href);
  const script = `import { register } from 'node:module'; register(${hooks});`;
  // Its own support of source maps stays in the hooks' thread.
  return ['--enable-source-maps', '--import', `data:text/javascript,${encodeURIComponent(script)}`];
}

function resolveFrom(name: string, files: string[]): string | undefined {
  for (const file of files) {
    try {
      return createRequire(file).resolve(name);
    } catch {
      // Not installed there.
    }
  }
  return undefined;
}

// Traced code imports the runtime, but may lie in a package that does not depend on tracemark.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Babel from '@babel/core';

/** What the plugins add imports of. */
export const RUNTIME_IMPORTS = ['tracemark/internal', 'tracemark/internal/react'];

/** Every integration is built into dist/<format>/integrations. */
export const PACKAGE_FOLDER = path.resolve(fileURLToPath(import.meta.url), '../../../..');

/** Not `require.resolve`: it reads NODE_PATH, which pnpm sets and bundlers ignore. */
export function seesTracemark(folder: string): boolean {
  if (process.versions.pnp) return canResolve('tracemark', folder);
  if (folder === PACKAGE_FOLDER || existsSync(path.join(folder, 'node_modules/tracemark')))
    return true;
  return path.dirname(folder) !== folder && seesTracemark(path.dirname(folder));
}

export function canResolve(name: string, folder: string): boolean {
  try {
    createRequire(path.join(folder, 'package.json')).resolve(name);
    return true;
  } catch {
    return false;
  }
}

/**
 * A file in our package that exports all of an entry. It names the entry as traced code would, so
 * the bundler's conditions (`react-server`), aliases and externals still apply.
 */
export function relayOf(entry: string, extension: 'mjs' | 'cjs'): string {
  return path.join(PACKAGE_FOLDER, 'dist/relay', `${entry}.${extension}`);
}

export function usesRelay(code: string): boolean {
  return code.includes('/dist/relay/tracemark/internal');
}

/** A Babel plugin that points the added imports at the relays, where the file needs that. */
export function linkByPath({ types: t }: typeof Babel): Babel.PluginObj {
  return {
    visitor: {},
    post({ ast, opts }) {
      const folder = path.dirname(opts.filename!);
      if (seesTracemark(folder)) return;
      for (const statement of ast.program.body.filter(({ start }) => start == null)) {
        t.traverseFast(statement, (node) => {
          if (!t.isStringLiteral(node) || !RUNTIME_IMPORTS.includes(node.value)) return;
          const relay = relayOf(node.value, t.isImportDeclaration(statement) ? 'mjs' : 'cjs');
          // Turbopack takes no absolute path, but another drive has no relative one.
          const way = path.relative(folder, relay).replaceAll('\\', '/');
          node.value = way.startsWith('../') || path.isAbsolute(way) ? way : `./${way}`;
        });
      }
    },
  };
}

// Which other packages a file works with, by its imports and by its package.json.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Node, Program } from '@babel/types';
import { isCall, isMember, unwrap } from './ast.js';
import { keyName, requiredBy } from './imports.js';
import { boundNames } from './scopes.js';

export interface Manifest {
  type?: unknown;
  dependencies?: object;
  devDependencies?: object;
  peerDependencies?: object;
}

/** The module that each imported or required top-level name comes from. */
export function importSources(program: Program): Map<string, string> {
  const sources = new Map<string, string>();
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration')
      for (const { local } of statement.specifiers) sources.set(local.name, statement.source.value);
    if (statement.type !== 'VariableDeclaration') continue;
    for (const { id, init } of statement.declarations) {
      const source = init && requiredBy(init);
      if (source?.type === 'StringLiteral')
        for (const name of boundNames(id)) sources.set(name, source.value);
    }
  }
  return sources;
}

/** By the naming rule of babel-plugin-macros, which Lingui's own plugins follow too. */
export function isMacroSource(source: string | undefined): boolean {
  return /[./]macro(\.c?js)?$/.test(source ?? '');
}

/** `a` for `a.b().c` and `new a().b`. */
export function rootName(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (isMember(node)) return rootName(node.object);
  if (isCall(node)) return rootName(node.callee);
  return node.type === 'Identifier' ? node.name : undefined;
}

export function nearestManifest(folder: string): Manifest | undefined {
  try {
    const text = readFileSync(path.join(folder, 'package.json'), 'utf8');
    return Object(JSON.parse(text.replace(/^\ufeff/, ''))) as Manifest;
  } catch {
    return path.dirname(folder) === folder ? undefined : nearestManifest(path.dirname(folder));
  }
}

/** The name under which each renamed import was exported. */
export function exportedNames(program: Program): Map<string, string> {
  const specifiers = program.body.flatMap((it) =>
    it.type === 'ImportDeclaration' ? it.specifiers : [],
  );
  const named = specifiers.filter((it) => it.type === 'ImportSpecifier');
  return new Map(named.map(({ local, imported }) => [local.name, keyName(imported)!]));
}

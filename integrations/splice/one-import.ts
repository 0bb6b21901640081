// Turbopack resolves each imported name in each file, and writes a long name for each use of one.
// So the helpers come as one import, which is used once:
//
//   import { helpers as _tmAll } from "tracemark/internal"; function _tmHelpers() { return _tmAll; }
//   … _tmHelpers().enter(…)
//
// A function, as an import cycle can call into the file before its first statement has run.
import type { Identifier, ImportDeclaration, ImportSpecifier } from '@babel/types';
import type { Part } from './added-nodes.js';

/** Fills `spellings` with what to write for each name that `declaration` would have bound. */
export function asOneImport(
  { specifiers, source }: ImportDeclaration,
  spellings: Map<string, string>,
): Part {
  let prefix = '';
  for (const { imported, local } of specifiers as ImportSpecifier[]) {
    const { name } = imported as Identifier;
    prefix = local.name.slice(0, -name.length);
    spellings.set(local.name, `${prefix}Helpers().${name}`);
  }
  const all = `${prefix}All`;
  return [`import{helpers as ${all}}from`, source, `;function ${prefix}Helpers(){return ${all};}`];
}

// Whether a file gets the runtime by `import` or by `require`. Babel parses every file as a module
// by default, so its `sourceType` says little.
import type { BabelFile } from '@babel/core';
import type { Node, Program } from '@babel/types';
import { rootPlace, t, walk, walkOwnCode } from '../source/ast.js';
import { RUNTIME_ENTRY, type Linkage } from './runtime-imports.js';
import { requiredBy } from '../source/imports.js';
import type { Unit } from '../source/compilation.js';

export function linkageOf(file: BabelFile, unit: Unit): Linkage {
  const { program, scopes } = unit;
  if (isModule(file, unit)) return 'import';
  return scopes.resolve(program, 'require') ? 'module.require' : 'require';
}

function isModule({ opts, scope }: BabelFile, unit: Unit): boolean {
  const program = unit.program.node;
  const filename = opts.filename ?? '';
  if (program.body.some(isModuleStatement) || /\.m[jt]s$/.test(filename)) return true;
  if (
    /\.c[jt]s$/.test(filename) ||
    opts.sourceType === 'script' ||
    (opts.sourceType as string) === 'commonjs'
  )
    return false;
  if (unit.manifest()?.type === 'module') return true;
  if (['module', 'exports', 'require'].some((name) => scope.hasGlobal(name))) return false;
  // Rollup and Vite have no `require`.
  return /rollup|rolldown|vite/.test(opts.caller?.name ?? '') || hasModuleExpression(program);
}

export function isModuleStatement(statement: Node): boolean {
  return t.isImportDeclaration(statement) || t.isExportDeclaration(statement);
}

/** `import.meta`, or an `await` outside all functions. */
function hasModuleExpression(program: Program): boolean {
  let found = false;
  walk(rootPlace(program), {
    enter: ({ node }) => !(found ||= node.type === 'MetaProperty' && node.meta.name === 'import'),
  });
  walkOwnCode(program, {
    enter: ({ node }) =>
      !(found ||=
        node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)),
  });
  return found;
}

/** A file that links the runtime's helpers has been through a tracemark plugin before. */
export function isAlreadyTraced(program: Program, code: string): boolean {
  if (!code.includes(RUNTIME_ENTRY)) return false;
  let found = false;
  walk(rootPlace(program), {
    enter({ node }) {
      const source = node.type === 'ImportDeclaration' ? node.source : requiredBy(node);
      found ||= source?.type === 'StringLiteral' && source.value.startsWith(RUNTIME_ENTRY);
      return !found;
    },
  });
  return found;
}

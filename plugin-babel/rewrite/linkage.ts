// Whether a file gets the runtime by `import` or by `require`. Babel parses every file as a module
// by default, so its `sourceType` says little.
import type { BabelFile } from '@babel/core';
import type { Program } from '@babel/types';
import { rootPlace, walk, walkOwnCode } from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { isModuleStatement, requiredBy } from '../source/imports.js';
import { RUNTIME_ENTRY, type Linkage } from './runtime-imports.js';

export function chooseLinkage(file: BabelFile, compilation: Compilation): Linkage {
  const { program, scopes } = compilation;
  if (!isModule(file, compilation))
    return scopes.resolve(program, 'require') ? 'module.require' : 'require';
  program.node.sourceType = 'module';
  return 'import';
}

function isModule({ opts, scope }: BabelFile, compilation: Compilation): boolean {
  const program = compilation.program.node;
  const filename = opts.filename ?? '';
  if (program.body.some(isModuleStatement) || /\.m[jt]s$/.test(filename)) return true;
  if (
    /\.c[jt]s$/.test(filename) ||
    opts.sourceType === 'script' ||
    (opts.sourceType as string) === 'commonjs'
  )
    return false;
  if (compilation.manifest()?.type === 'module') return true;
  if (['module', 'exports', 'require'].some((name) => scope.hasGlobal(name))) return false;
  // Rollup and Vite have no `require`.
  return /rollup|rolldown|vite/.test(opts.caller?.name ?? '') || hasModuleExpression(program);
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
      found ||= source?.type === 'StringLiteral' && isRuntimeEntry(source.value);
      return !found;
    },
  });
  return found;
}

/** For a package that cannot resolve tracemark, the loader writes a path to its relay. */
function isRuntimeEntry(specifier: string): boolean {
  return specifier.startsWith(RUNTIME_ENTRY) || specifier.includes(`/relay/${RUNTIME_ENTRY}`);
}

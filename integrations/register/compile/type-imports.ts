// `import type` and `export type` do not make a file an ES module once Node has stripped them.
import path from 'node:path';
import type * as Babel from '@babel/core';
import { nearestManifest } from '../../../plugin-babel/source/packages.js';

type Statement = Babel.types.Statement;

/** Whether a statement is still an `import` or `export` when its types are gone. */
export function isValueLink(statement: Statement): boolean {
  if (statement.type === 'ImportDeclaration') return statement.importKind !== 'type';
  if (statement.type === 'ExportDefaultDeclaration')
    return (statement.declaration.type as string) !== 'TSInterfaceDeclaration';
  return /^Export/.test(statement.type) && Reflect.get(statement, 'exportKind') !== 'type';
}

/** A Babel plugin that turns the added imports of such a file into calls of `require`. */
export function linkAsCommonJs({ types: t }: typeof Babel): Babel.PluginObj {
  return {
    visitor: {},
    post({ ast: { program }, opts, scope }) {
      const file = opts.filename!;
      if (!/\.c?ts$/.test(file) || program.body.some((node) => node.loc && isValueLink(node)))
        return;
      const usesCommonJs = ['module', 'exports', 'require'].some((name) => scope.hasGlobal(name));
      const type = file.endsWith('.cts') ? 'commonjs' : nearestManifest(path.dirname(file))?.type;
      if (type === 'module' || (type !== 'commonjs' && !usesCommonJs)) return;
      program.body = program.body.map((node) => {
        if (node.loc || !t.isImportDeclaration(node)) return node;
        const names = (node.specifiers as Babel.types.ImportSpecifier[]).map(
          ({ imported, local }) => t.objectProperty(imported, local),
        );
        const required = t.callExpression(t.identifier('require'), [node.source]);
        return t.variableDeclaration('var', [
          t.variableDeclarator(t.objectPattern(names), required),
        ]);
      });
    },
  };
}

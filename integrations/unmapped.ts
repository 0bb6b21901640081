// Babel maps a node that we added to the place of the code around it. Vitest measures coverage on
// the compiled code and keeps whatever maps back, so it would count our statements as the user's.
import type * as Babel from '@babel/core';

const NOWHERE = { start: {}, end: {} } as Babel.types.SourceLocation;

/** A Babel plugin that leaves added statements and functions out of the source map. */
export function unmapAddedCode({ types: t }: typeof Babel): Babel.PluginObj {
  return {
    visitor: {},
    post({ ast }) {
      t.traverseFast(ast.program, (node) => {
        // Not other expressions: the user's statement that ends in one would lose its end.
        if (t.isStatement(node) || t.isFunction(node)) node.loc ??= NOWHERE;
      });
    },
  };
}

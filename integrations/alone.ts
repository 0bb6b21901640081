// Babel works out scopes and walks the tree for the sake of plugins, which is a third of its time.
// Ours has scopes and a walk of its own, so where it runs alone, all that is left out.
import type * as Babel from '@babel/core';
import type { File, Program, Statement } from '@babel/types';
import { anySyntax } from './syntax.js';

/** Takes the place of `anySyntax`, first in the list. */
export function anySyntaxAlone(api: typeof Babel): object {
  const syntax = anySyntax(api);
  const hidden = new WeakMap<Program, Statement[]>();
  return {
    ...syntax,
    parserOverride(...values: Parameters<typeof syntax.parserOverride>) {
      const file = syntax.parserOverride(...values) as File;
      // In any other file, the plugin asks Babel whether `require` or `module` is a global.
      if (file.program.body.some((node) => api.types.isImportOrExportDeclaration(node))) {
        hidden.set(file.program, file.program.body);
        file.program.body = [];
      }
      return file;
    },
    pre({ ast: { program }, scope }: Babel.BabelFile) {
      program.body = hidden.get(program) ?? program.body;
      // Babel starts no crawl while it takes one to be under way.
      Object.assign(scope, { crawling: true });
    },
    visitor: { Program: (program: Babel.NodePath) => program.stop() },
  };
}

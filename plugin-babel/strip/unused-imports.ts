// Drops the imports of tracemark that compiling and stripping have left unused.
import type { Node, Statement } from '@babel/types';
import type { Targets } from '../find/targets.js';
import { t } from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { isModuleStatement } from '../source/imports.js';
import { findReferences } from '../source/references.js';
import { isTypeImport } from '../source/scopes.js';

export function mayDropImports(
  { decorators }: Targets,
  { imports, enabled }: Compilation,
): boolean {
  return imports.all.length > 0 && (!enabled || decorators.length > 0);
}

export function dropUnusedImports({ program, imports, scopes, enabled }: Compilation): void {
  const references = findReferences(program);
  const isUsed = (name: string) =>
    references.get(name)?.some((use) => scopes.resolve(use, name)?.scope === program.node);
  const unused = imports.all.filter(
    ({ local, exported }) =>
      (!enabled || exported === 'trace' || exported === '*') && !isUsed(local),
  );
  const binders = new Set<Node>(unused.map(({ binder }) => binder));
  const emptied = new Set(
    unused.map(({ statement }) => statement).filter((statement) => dropBinders(statement, binders)),
  );
  if (!emptied.size) return;

  const { body } = program.node;
  const wasModule = body.some(isModuleStatement);
  // The comments above an import may be a licence or a pragma.
  body.forEach((statement, index) => {
    const next = body[index + 1];
    if (emptied.has(statement) && next && statement.leadingComments)
      t.addComments(next, 'leading', statement.leadingComments);
  });
  program.node.body = body.filter((statement) => !emptied.has(statement));
  // Without it, the next tool would take the file for a script, and run it in sloppy mode.
  if (wasModule && !program.node.body.some(isModuleStatement))
    program.node.body.push(t.exportNamedDeclaration());
}

/** True where nothing is left of the statement. */
function dropBinders(statement: Statement, binders: Set<Node>): boolean {
  const isKept = (node: Node) => !binders.has(node);
  if (statement.type === 'ImportDeclaration') {
    statement.specifiers = statement.specifiers.filter(isKept);
    return statement.specifiers.every(isTypeImport);
  }
  if (statement.type !== 'VariableDeclaration') return true;
  statement.declarations = statement.declarations.filter((declarator) => {
    const { id } = declarator;
    if (id.type !== 'ObjectPattern' || id.properties.every(isKept)) return isKept(declarator);
    id.properties = id.properties.filter(isKept);
    return id.properties.length > 0;
  });
  return !statement.declarations.length;
}

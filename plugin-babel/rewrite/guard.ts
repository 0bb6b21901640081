import type { BlockStatement, Expression, Statement } from '@babel/types';
import { t } from '../source/ast.js';
import type { RuntimeImports } from './runtime-imports.js';

/** `try { …block } catch (error) { fail(span, error); throw error; } finally { exit }` */
export function guard(
  block: BlockStatement,
  exit: Statement,
  runtime: RuntimeImports,
  fail: Expression = runtime.onSpan('fail', runtime.name('error')),
): Statement {
  const onError = t.blockStatement([
    t.expressionStatement(fail),
    t.throwStatement(runtime.name('error')),
  ]);
  return t.tryStatement(
    block,
    t.catchClause(runtime.name('error'), onError),
    t.blockStatement([exit]),
  );
}

// Parts statements into the code that can run inside a `try`, and the declarations that cannot.
import type {
  Expression,
  Node,
  Statement,
  VariableDeclaration,
  VariableDeclarator,
} from '@babel/types';
import type { StatementTarget } from '../find/targets.js';
import { declarationOf, isFunction, t, unwrap } from '../source/ast.js';
import { boundNames } from '../source/scopes.js';
import type { RuntimeImports } from './runtime-imports.js';

/** Code that runs inside a `try`, and the declarations that follow that. */
interface Step {
  work: Statement[];
  after: Statement[];
  /** `after` can throw, so the span has to end before it. */
  endsSpan?: boolean;
}

export function splitIntoSteps(
  statements: Statement[],
  { site, bindsInPlace }: StatementTarget,
  runtime: RuntimeImports,
): Step[] {
  const watch: Watch = (value) => (site.await ? runtime.onSpan('returned', value) : value);
  return joined(statements.flatMap((it) => stepsOf(it, bindsInPlace, watch, runtime)));
}

type Watch = (value: Expression) => Expression;

function stepsOf(
  statement: Statement,
  bindsInPlace: boolean,
  watch: Watch,
  runtime: RuntimeImports,
): Step[] {
  const inner = declarationOf(statement);
  const isExport = inner !== statement;
  if (inner.type === 'VariableDeclaration' && (isExport || inner.kind !== 'var')) {
    return inner.declarations.map((declarator) => {
      const step = declaratorStep(inner.kind, declarator, bindsInPlace, watch, runtime);
      return isExport
        ? {
            ...step,
            after: step.after.map((it) => t.exportNamedDeclaration(it as VariableDeclaration)),
          }
        : step;
    });
  }
  if (statement.type === 'ExportDefaultDeclaration') {
    const [work, value] = evaluate(inner as Expression, 'default', watch, runtime);
    return [{ work, after: [t.exportDefaultDeclaration(value)] }];
  }
  if (t.isDeclaration(statement) && statement.type !== 'VariableDeclaration')
    return [{ work: [], after: [statement] }];
  if (statement.type === 'ExpressionStatement') statement.expression = watch(statement.expression);
  else if (statement.type === 'ReturnStatement') statement.argument &&= watch(statement.argument);
  else if (statement.type === 'VariableDeclaration') {
    for (const it of statement.declarations)
      if (it.init && !isAnonymous(it.init)) it.init = watch(it.init);
  }
  return [{ work: [statement], after: [] }];
}

function declaratorStep(
  kind: VariableDeclaration['kind'],
  declarator: VariableDeclarator,
  bindsInPlace: boolean,
  watch: Watch,
  runtime: RuntimeImports,
): Step {
  const { id, init, loc } = declarator;
  const declare = (as: typeof kind, target: Node, value: Expression) =>
    Object.assign(t.variableDeclaration(as, [t.variableDeclarator(target as typeof id, value)]), {
      loc,
    });
  if (!init) return { work: [], after: [t.variableDeclaration(kind, [declarator])] };
  const [work, value] = evaluate(
    init,
    id.type === 'Identifier' ? id.name : undefined,
    watch,
    runtime,
  );
  if (id.type === 'Identifier') return { work, after: [declare(kind, id, value)] };
  if (bindsInPlace) return { work, after: [declare(kind, id, value)], endsSpan: true };
  // Taking a value apart runs getters, iterators and defaults, so it is done on a copy of the names.
  const names = () =>
    boundNames(id).map((name) =>
      t.objectProperty(t.identifier(name), t.identifier(name), false, true),
    );
  const copy = t.blockStatement([
    declare(kind === 'const' ? kind : 'let', id, value),
    runtime.assign('value', t.objectExpression(names())),
  ]);
  return {
    work: [...work, copy],
    after: [declare(kind, t.objectPattern(names()), runtime.local('value'))],
  };
}

/** The work that gives a value, and what to put in its place. A function or class keeps its name. */
function evaluate(
  value: Expression,
  name: string | undefined,
  watch: Watch,
  runtime: RuntimeImports,
): [Statement[], Expression] {
  if (isFunction(unwrap(value))) return [[], value];
  const key = () => t.stringLiteral(name!);
  const named =
    name && isAnonymous(value)
      ? t.memberExpression(t.objectExpression([t.objectProperty(key(), value, true)]), key(), true)
      : isAnonymous(value)
        ? t.sequenceExpression([t.numericLiteral(0), value])
        : watch(value);
  return [[runtime.assign('value', named)], runtime.local('value')];
}

function isAnonymous(value: Node): boolean {
  const node = unwrap(value);
  return (isFunction(node) || node.type === 'ClassExpression') && !('id' in node && node.id);
}

/** Steps with nothing between them share a `try`, and one with no work needs none. */
function joined(steps: Step[]): Step[] {
  const all: Step[] = [];
  for (const step of steps) {
    const previous = all.at(-1);
    if (!previous || (previous.after.length && step.work.length)) all.push(step);
    else {
      previous.work.push(...step.work);
      previous.after.push(...step.after);
      previous.endsSpan ||= step.endsSpan;
    }
  }
  return all.length ? all : [{ work: [], after: [] }];
}

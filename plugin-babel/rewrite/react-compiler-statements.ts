// React Compiler takes a function's statements apart, but keeps calls of unknown functions in their
// order. So a statement waits for it between two such calls, and what lies between them is timed.
import type { CallExpression, Expression, Node, NumericLiteral, Statement } from '@babel/types';
import type { StatementTarget } from '../find/targets.js';
import {
  isClass,
  isFunction,
  rootPlace,
  t,
  unwrap,
  walk,
  walkOwnCode,
  type Place,
} from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import type { RuntimeImports } from './runtime-imports.js';
import { readers } from './site-literals.js';
import { replaceStatements, timeStatements } from './statements.js';

export function labelStatements(
  targets: StatementTarget[],
  runtime: RuntimeImports,
  compilation: Compilation,
): void {
  replaceStatements(targets, (target) => {
    const { place, site, number } = target;
    const { node } = place;
    // The compiler leaves the top level alone, and Babel has queued its statements by the time it is done.
    if (!isInFunction(place))
      return timeStatements([node], target, readers(site), place, runtime, compilation);
    const label = (name: string, ...rest: Expression[]) =>
      t.expressionStatement(
        t.callExpression(runtime.name(name), [t.numericLiteral(number), ...rest]),
      );
    const [begin, end] = [label('begin', ...readers(site)), label('end')];
    const value = node.type === 'ReturnStatement' && node.argument;
    if (!value || site.await || isFunction(unwrap(value)) || isClass(unwrap(value)))
      return [begin, node, end];
    // After a `return` the second call would be dropped, though an inlined callback goes on.
    const name = () => runtime.name(`result${number}`);
    return [
      begin,
      t.variableDeclaration('const', [t.variableDeclarator(name(), value)]),
      end,
      t.returnStatement(name()),
    ];
  });
}

export function instrumentLabelledStatements(
  targets: StatementTarget[],
  runtime: RuntimeImports,
  compilation: Compilation,
): void {
  if (!targets.length) return;
  const labelOf = (node: Node, name: string): CallExpression | undefined => {
    const call = node.type === 'ExpressionStatement' && node.expression;
    const isLabel =
      call &&
      call.type === 'CallExpression' &&
      t.isIdentifier(call.callee, { name: runtime.name(name).name });
    return isLabel ? call : undefined;
  };
  const numberOf = (label: CallExpression | undefined) =>
    (label?.arguments[0] as NumericLiteral | undefined)?.value;

  /** The index of the statement that holds the end. One inside a memoised block ends the span there. */
  function findEnd(list: Statement[], from: number, number: number): number {
    for (let index = from; index < list.length; index++) {
      if (numberOf(labelOf(list[index]!, 'end')) === number) return index;
      let isInside = false;
      walkOwnCode(list[index]!, {
        enter({ node }) {
          if (numberOf(labelOf(node, 'end')) !== number) return;
          isInside = true;
          const expression = runtime.forStatement(number, () =>
            t.assignmentExpression('=', runtime.local('span'), runtime.onSpan('exit')),
          );
          Object.assign(node, { expression });
        },
      });
      if (isInside) return index + 1;
    }
    return list.length;
  }

  function timeLabelled(place: Place): void {
    const list = statementsOf(place.node) ?? [];
    for (let index = list.length - 1; index >= 0; index--) {
      const label = labelOf(list[index]!, 'begin');
      const target = targets[numberOf(label)! - 1];
      if (!label || !target) continue;
      const end = findEnd(list, index + 1, target.number);
      const reads = label.arguments.slice(1) as Expression[];
      const own = list.slice(index + 1, end).filter((it) => !labelOf(it, 'end'));
      const othersEnds = list.slice(index + 1, end).filter((it) => labelOf(it, 'end'));
      list.splice(
        index,
        end - index,
        ...timeStatements(own, target, reads, place, runtime, compilation),
        ...othersEnds,
      );
    }
  }

  walk(rootPlace(compilation.program.node), { exit: timeLabelled });
  walk(rootPlace(compilation.program.node), {
    enter({ node }) {
      const list = statementsOf(node);
      list?.splice(0, list.length, ...list.filter((it) => !labelOf(it, 'end')));
    },
  });
}

function statementsOf(node: Node): Statement[] | undefined {
  if (node.type === 'SwitchCase') return node.consequent;
  return t.isBlock(node) || node.type === 'StaticBlock' ? node.body : undefined;
}

function isInFunction({ parent }: Place): boolean {
  return !!parent && (isFunction(parent.node) || isInFunction(parent));
}

import type { Node } from '@babel/types';
import { rootPlace, t, walk } from '../plugin-babel/source/ast.js';

const INFIX = new Set([
  'BinaryExpression',
  'LogicalExpression',
  'TSAsExpression',
  'TSSatisfiesExpression',
]);

/** Babel would print `(a as number)++` and `<number>(a + b) * 2` without their parentheses. */
export function keepParenthesesOfCasts(program: Node): void {
  walk(rootPlace(program), {
    enter({ node }) {
      if (node.type === 'UpdateExpression' && INFIX.has(node.argument.type))
        node.argument = t.parenthesizedExpression(node.argument);
      else if (node.type === 'TSTypeAssertion' && INFIX.has(node.expression.type))
        node.expression = t.parenthesizedExpression(node.expression);
    },
  });
}

import type { Expression, Node } from '@babel/types';
import { isFunction, t, unwrap } from '../source/ast.js';

/** The parts of an unused value that must still run, in order. A property read may be a getter. */
export function effectsOf(value: Node | null | undefined): Expression[] {
  const node = value && unwrap(value);
  if (!node || (isFunction(node) && node.type !== 'ObjectMethod')) return [];
  switch (node.type) {
    case 'TemplateLiteral':
      return node.expressions.flatMap(effectsOf);
    case 'ArrayExpression':
      return node.elements.flatMap(effectsOf);
    case 'SpreadElement':
      return [t.arrayExpression([node])];
    case 'ObjectExpression':
      return node.properties.flatMap((property) => {
        if (property.type === 'SpreadElement') return [t.objectExpression([property])];
        const key = property.computed ? effectsOf(property.key) : [];
        return property.type === 'ObjectProperty' ? [...key, ...effectsOf(property.value)] : key;
      });
    case 'BinaryExpression':
      return node.left.type === 'PrivateName' ? [node] : [node.left, node.right].flatMap(effectsOf);
    case 'UnaryExpression':
      return node.operator === 'delete' ? [node] : effectsOf(node.argument);
    case 'LogicalExpression':
      return effectsOf(node.right).length ? [node] : effectsOf(node.left);
    case 'ConditionalExpression':
      return [node.consequent, node.alternate].flatMap(effectsOf).length
        ? [node]
        : effectsOf(node.test);
    case 'JSXExpressionContainer':
      return effectsOf(node.expression);
    case 'Identifier':
    case 'ThisExpression':
      return [];
    default:
      return t.isLiteral(node) ? [] : [node as Expression];
  }
}

export function sequence(expressions: Expression[]): Expression {
  return expressions.length === 1 ? expressions[0]! : t.sequenceExpression(expressions);
}

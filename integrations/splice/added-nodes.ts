// The text of the nodes that the plugin adds to a function or an element.
import type { CallExpression, Node } from '@babel/types';
import { Unspliceable } from './unspliceable.js';

/** Text, a node that has yet to be written, or a run of both. */
export type Part = string | Node | Part[];

const NEEDS_NO_PARENTHESES = new Set([
  'CallExpression',
  'Identifier',
  'MemberExpression',
  'NumericLiteral',
  'ThisExpression',
]);

export function partsOf(node: Node): Part {
  switch (node.type) {
    case 'ThisExpression':
      return 'this';
    case 'NullLiteral':
      return 'null';
    case 'BooleanLiteral':
    case 'NumericLiteral':
      return String(node.value);
    case 'StringLiteral':
      return JSON.stringify(node.value);
    case 'PrivateName':
      return ['#', node.id];
    case 'ArrayExpression':
      return ['[', commas(node.elements as Node[]), ']'];
    case 'ObjectExpression':
    case 'ObjectPattern':
      return ['{', commas(node.properties), '}'];
    case 'ObjectProperty':
      // In full, `__proto__` would set the prototype.
      if (node.shorthand) return node.value;
      return [node.computed ? ['[', node.key, ']'] : node.key, ':', node.value];
    case 'MemberExpression':
      return [
        operand(node.object),
        node.computed ? ['[', node.property, ']'] : ['.', node.property],
      ];
    case 'OptionalMemberExpression':
      if (!node.optional) break;
      return [
        operand(node.object),
        '?.',
        node.computed ? ['[', node.property, ']'] : node.property,
      ];
    case 'ArrowFunctionExpression':
      return ['(', commas(node.params), ')=>(', node.body, ')'];
    case 'UnaryExpression':
    case 'UpdateExpression':
      if (!node.prefix) break;
      return [node.operator, operand(node.argument)];
    case 'BinaryExpression':
    case 'LogicalExpression':
      return [operand(node.left), node.operator, operand(node.right)];
    case 'AssignmentExpression':
      return [node.left, node.operator, node.right];
    case 'ConditionalExpression':
      return [operand(node.test), '?', operand(node.consequent), ':', operand(node.alternate)];
    case 'JSXExpressionContainer':
      return ['{', node.expression, '}'];
    case 'ExpressionStatement':
      return [node.expression, ';'];
    case 'ReturnStatement':
      return ['return', node.argument ?? '', ';'];
    case 'ThrowStatement':
      return ['throw', node.argument, ';'];
    case 'IfStatement':
      if (node.alternate) break;
      return ['if(', node.test, ')', node.consequent];
    case 'TryStatement':
      return [
        'try',
        node.block,
        node.handler ?? '',
        node.finalizer ? ['finally', node.finalizer] : '',
      ];
    case 'CatchClause':
      return ['catch(', node.param!, ')', node.body];
    case 'VariableDeclaration':
      return [node.kind, commas(node.declarations), ';'];
    case 'VariableDeclarator':
      return node.init ? [node.id, ' = ', node.init] : node.id;
    case 'ImportDeclaration':
      return ['import{', commas(node.specifiers), '}from', node.source, ';'];
    case 'ImportSpecifier':
      return [node.imported, 'as', node.local];
  }
  throw new Unspliceable();
}

export function callOf(node: CallExpression, callee: Part = operand(node.callee)): Part {
  return [callee, '(', commas(node.arguments), ')'];
}

function operand(node: Node): Part {
  return NEEDS_NO_PARENTHESES.has(node.type) ? node : ['(', node, ')'];
}

function commas(nodes: Node[]): Part {
  return nodes.length === 1 ? nodes[0]! : nodes.map((node, index) => (index ? [',', node] : node));
}

// Oxc gives an ESTree, and the plugin reads Babel's tree. Types are left as they are.
import type { Node } from '@babel/types';
import type * as Oxc from 'oxc-parser';
import { Unspliceable } from './unspliceable.js';

/** Of one node, which it may change. Its children have yet to come here. */
export function inBabelShape(node: Oxc.Node): Node {
  if ((node as Oxc.Class).decorators?.length) throw new Unspliceable();
  return shapeOf(node) as Node;
}

function shapeOf(node: Oxc.Node): object {
  switch (node.type) {
    case 'ParenthesizedExpression':
      return Object.assign(inBabelShape(node.expression), { extra: { parenStart: node.start } });
    case 'ChainExpression':
      markOptional(node.expression);
      return inBabelShape(node.expression);
    case 'Literal':
      return retyped(node, literalType(node));
    case 'Program':
    case 'BlockStatement':
      return Object.assign(node, { directives: takeDirectives(node.body) });
    case 'Property':
      if (node.kind === 'init' && !node.method) return retyped(node, 'ObjectProperty');
      return method(node, 'ObjectMethod', node.method ? 'method' : node.kind);
    case 'MethodDefinition':
      if (!node.value.body) return method(node, 'TSDeclareMethod', node.kind);
      return method(node, isPrivate(node) ? 'ClassPrivateMethod' : 'ClassMethod', node.kind);
    case 'PropertyDefinition':
      return retyped(node, isPrivate(node) ? 'ClassPrivateProperty' : 'ClassProperty');
    case 'PrivateIdentifier': {
      const { start, end, name } = node;
      const id = { type: 'Identifier', start: start + 1, end, name };
      return { type: 'PrivateName', start, end, id };
    }
    case 'TSEnumDeclaration':
      return Object.assign(node, { members: node.body.members });
    case 'TSModuleDeclaration':
      if (node.id.type === 'TSQualifiedName') throw new Unspliceable();
      return node;
    default:
      return node;
  }
}

function retyped(node: { type: string }, type: string): object {
  node.type = type;
  return node;
}

function literalType(node: Extract<Oxc.Node, { type: 'Literal' }>): string {
  if (typeof node.value === 'string') return 'StringLiteral';
  if (typeof node.value === 'number') return 'NumericLiteral';
  if (typeof node.value === 'boolean') return 'BooleanLiteral';
  return 'regex' in node ? 'RegExpLiteral' : 'bigint' in node ? 'BigIntLiteral' : 'NullLiteral';
}

/** Babel marks each link of a chain from the first `?.` on. True where `link` is one of those. */
function markOptional(link: Oxc.Node): boolean {
  if (link.type === 'TSNonNullExpression') return markOptional(link.expression);
  if (link.type !== 'MemberExpression' && link.type !== 'CallExpression') return false;
  const isOptional = markOptional('object' in link ? link.object : link.callee) || link.optional;
  if (isOptional) retyped(link, `Optional${link.type}`);
  return isOptional;
}

function takeDirectives(body: Oxc.Node[]): object[] {
  let count = 0;
  while (typeof (body[count] as Oxc.Directive | undefined)?.directive === 'string') count++;
  if (!count) return [];
  return (body.splice(0, count) as Oxc.Directive[]).map(({ start, end, expression, directive }) => {
    const value = { ...expression, type: 'DirectiveLiteral', value: directive };
    return { type: 'Directive', start, end, value };
  });
}

function isPrivate({ key }: Oxc.MethodDefinition | Oxc.PropertyDefinition): boolean {
  return key.type === 'PrivateIdentifier';
}

function method(member: { value: Oxc.Node }, type: string, kind: string): object {
  const { value, ...head } = member;
  const { params, body, async, generator } = value as Oxc.Function;
  return { ...head, type, kind, params, body, async, generator };
}

// A statement's default name: what it calls, or else its keyword and subject.
import type { Node } from '@babel/types';
import type { Name } from '../read/annotation.js';
import { isCall, isMember, unwrap } from '../source/ast.js';
import type { Source } from '../source/source-text.js';
import { truncate } from '../source/strings.js';
import { shortName } from './names.js';

const MAX_SUBJECT_LENGTH = 40;

/** `node` is the statement without its labels and its `export`, or the value of `export default`. */
export function statementName(node: Node, source: Source): Name {
  const textOf = (part: Node | null | undefined) =>
    part ? truncate(source.slice(unwrap(part)).replace(/\s+/g, ' '), MAX_SUBJECT_LENGTH) : '';
  const phrase = (keyword: string, subject?: Node | null) => `${keyword} ${textOf(subject)}`.trim();

  function describe(): string {
    switch (node.type) {
      case 'ExpressionStatement':
        return calleeOf(node.expression) ?? textOf(node.expression);
      case 'VariableDeclaration': {
        const { id, init } = node.declarations.find(({ init }) => init)!;
        const type = 'typeAnnotation' in id ? id.typeAnnotation : undefined;
        return calleeOf(init) ?? phrase(node.kind, { ...id, end: type?.start ?? id.end });
      }
      case 'ReturnStatement':
        return calleeOf(node.argument) ?? phrase('return', node.argument);
      case 'ThrowStatement':
        return `throw ${calleeOf(node.argument) ?? textOf(node.argument)}`;
      case 'IfStatement':
        return phrase('if', node.test);
      case 'WhileStatement':
      case 'DoWhileStatement':
        return phrase('while', node.test);
      case 'ForStatement':
        return phrase('for', node.test);
      case 'ForInStatement':
      case 'ForOfStatement':
        return phrase('for', node.right);
      case 'SwitchStatement':
        return phrase('switch', node.discriminant);
      case 'WithStatement':
        return phrase('with', node.object);
      case 'TryStatement':
        return 'try';
      case 'BlockStatement':
        return 'block';
      default:
        return calleeOf(node) ?? 'export default';
    }
  }
  return shortName(describe());
}

/** Also through `await`, `void` and an assignment. */
function calleeOf(expression: Node | null | undefined): string | undefined {
  const node = expression && unwrap(expression);
  if (!node) return undefined;
  if (
    node.type === 'AwaitExpression' ||
    (node.type === 'UnaryExpression' && node.operator === 'void')
  )
    return calleeOf(node.argument);
  if (node.type === 'AssignmentExpression') return calleeOf(node.right);
  if (node.type === 'TaggedTemplateExpression') return chainOf(node.tag);
  if (node.type === 'ImportExpression') return 'import';
  const chain = isCall(node) ? chainOf(node.callee) : undefined;
  return chain && (node.type === 'NewExpression' ? `new ${chain}` : chain);
}

/** `db.select().where` for `db.select(…).where`. */
function chainOf(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'Identifier') return node.name;
  if (/^(This|Super|Import$)/.test(node.type))
    return node.type.replace('Expression', '').toLowerCase();
  if (isCall(node) || node.type === 'ImportExpression') return calleeOf(node)?.concat('()');
  if (!isMember(node)) return undefined;
  const { property } = node;
  const name =
    property.type === 'PrivateName' ? `#${property.id.name}` : (property as { name?: string }).name;
  return chainOf(node.object)?.concat(node.computed ? '[…]' : `.${name}`);
}

// What an annotation means when it stands before something other than the target itself.
import type { Function as FunctionNode, Node } from '@babel/types';
import {
  dottedName,
  isCall,
  isClass,
  isElement,
  isFunction,
  isMember,
  unwrap,
  type Call,
} from '../source/ast.js';

/** Calls whose result is not the function that they are given, nor a wrapper of it. */
const SCHEDULERS = new Set([
  'setTimeout',
  'setInterval',
  'setImmediate',
  'requestAnimationFrame',
  'requestIdleCallback',
]);

export interface AnnotatedNodes {
  /** More than one where a call holds several functions. */
  nodes: Node[];
  throughCall: boolean;
}

export function annotatedNodes(start: Node | null | undefined): AnnotatedNodes {
  const node = start && unwrap(start);
  if (node && isCall(node)) return { nodes: functionsIn(node), throughCall: true };
  if (node && isTarget(node)) return { nodes: [node], throughCall: false };
  return node ? annotatedNodes(heldBy(node)) : { nodes: [], throughCall: false };
}

function isTarget(node: Node): boolean {
  return (
    isFunction(node) ||
    isSignature(node) ||
    isClass(node) ||
    isElement(node) ||
    node.type === 'ObjectExpression'
  );
}

/** An overload, or an abstract or ambient function. */
export function isSignature(node: Node): boolean {
  return node.type === 'TSDeclareFunction' || node.type === 'TSDeclareMethod';
}

function heldBy(node: Node): Node | null | undefined {
  switch (node.type) {
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration;
    case 'VariableDeclaration':
      return node.declarations[0];
    case 'VariableDeclarator':
      return node.init;
    case 'ExpressionStatement':
    case 'TSExportAssignment':
      return node.expression;
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return node.right;
    case 'ReturnStatement':
      return node.argument;
    case 'ObjectProperty':
    case 'ClassProperty':
    case 'ClassPrivateProperty':
    case 'ClassAccessorProperty':
      return node.value;
    default:
      return undefined;
  }
}

/** The function literals among a call's arguments and in the chain of calls that leads to it. */
function functionsIn(expression: Node): FunctionNode[] {
  const node = unwrap(expression);
  if (isFunction(node)) return [node];
  if (!isCall(node)) return [];
  let callee = unwrap(node.callee);
  while (isMember(callee)) callee = unwrap(callee.object);
  return [callee, ...node.arguments].flatMap(functionsIn);
}

/**
 * The function that a value is, or that it wraps as `memo(forwardRef(…))` does. Unlike `annotatedNodes`, it
 * stops at `items.map(…)`, whose result has nothing to do with the callback.
 */
export function wrappedFunction(expression: Node | null | undefined): FunctionNode | undefined {
  const node = expression ? unwrap(expression) : undefined;
  if (!node || isFunction(node)) return node;
  if (!isCall(node) || !isWrapper(node)) return undefined;
  const [only, ...others] = node.arguments.flatMap((argument) => wrappedFunction(argument) ?? []);
  return others.length ? undefined : only;
}

function isWrapper(call: Call): boolean {
  const callee = call.type === 'NewExpression' ? undefined : dottedName(call.callee);
  return callee !== undefined && /^(React\.)?[^.]+$/.test(callee) && !SCHEDULERS.has(callee);
}

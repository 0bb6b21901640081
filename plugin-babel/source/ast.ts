import type * as Types from '@babel/types';
import type { Node } from '@babel/types';

/** The host's copy of @babel/types. Set for each file, as one process may run Babel 7 and 8. */
export let t: typeof Types;

let keysByType = new Map<string, string[] | undefined>();

export function useHostTypes(types: typeof Types): void {
  if (types !== t) keysByType = new Map();
  t = types;
}

/** A node and where it stands. Far cheaper than Babel's paths, which carry scopes and caches. */
export interface Place<N extends Node = Node> {
  node: N;
  parent: Place | undefined;
  key: string;
  /** -1 where `key` holds one node and not a list. */
  index: number;
}

export interface Walker {
  /** `false` skips the node's children and its `exit`. */
  enter?(place: Place): boolean | void;
  exit?(place: Place): void;
}

type Children = Record<string, Node | (Node | null)[] | null | undefined>;

/** Types hold no code, and the names in them are not references. */
const TYPE_KEYS = new Set([
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeParameters',
  'superTypeArguments',
  'implements',
]);

/** The keys of a node's children that may hold code. None for a type that Babel does not know. */
export function codeKeys(type: string): string[] | undefined {
  let keys = keysByType.get(type);
  if (keys) return keys;
  keys =
    type === 'TSInterfaceDeclaration'
      ? []
      : t.VISITOR_KEYS[type]?.filter((key) => !TYPE_KEYS.has(key));
  keysByType.set(type, keys);
  return keys;
}

export function rootPlace<N extends Node>(node: N): Place<N> {
  return { node, parent: undefined, key: '', index: -1 };
}

export function walk(place: Place, walker: Walker): void {
  const { node } = place;
  if (walker.enter?.(place) === false) return;
  for (const key of codeKeys(node.type) ?? []) {
    const child = (node as unknown as Children)[key];
    if (!child) continue;
    if (!Array.isArray(child)) walk({ node: child, parent: place, key, index: -1 }, walker);
    else {
      for (let index = 0; index < child.length; index++) {
        const item = child[index];
        if (item) walk({ node: item, parent: place, key, index }, walker);
      }
    }
  }
  walker.exit?.(place);
}

/** Walks the code that runs as part of `root` itself, and not that of functions inside it. */
export function walkOwnCode(root: Node, walker: Walker): void {
  walk(rootPlace(root), {
    enter(place) {
      const { parent, key } = place;
      const owner = parent?.node;
      const isInner = owner?.type === 'StaticBlock' || (isFunction(owner) && !isOutsideKey(key));
      return !isInner && walker.enter?.(place);
    },
    exit: walker.exit,
  });
}

/** A member's computed key and decorators belong to the code around the member. */
export function isOutsideKey(key: string): boolean {
  return key === 'key' || key === 'decorators';
}

export function replace({ parent, key, index }: Place, node: Node): void {
  const children = parent!.node as unknown as Children;
  if (index < 0) children[key] = node;
  else (children[key] as Node[])[index] = node;
}

/** As `replace`, with the braces that an expression needs inside JSX. */
export function replaceElement(place: Place, expression: Types.Expression): void {
  const isInJsx = place.key === 'children' || place.parent?.node.type === 'JSXAttribute';
  replace(
    place,
    isInJsx && !isElement(expression) ? t.jsxExpressionContainer(expression) : expression,
  );
}

/** Looks through the syntax that leaves a value as it is. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
      return unwrap(node.expression);
    default:
      return node;
  }
}

export type Call = Types.CallExpression | Types.OptionalCallExpression | Types.NewExpression;
export type Member = Types.MemberExpression | Types.OptionalMemberExpression;
export type Element = Types.JSXElement | Types.JSXFragment;

const FUNCTION_TYPES = new Set([
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
]);

export function isFunction(node: Node | undefined): node is Types.Function {
  return FUNCTION_TYPES.has(node?.type ?? '');
}

export function isClass(node: Node): node is Types.Class {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}

export function isElement(node: Node): node is Element {
  return node.type === 'JSXElement' || node.type === 'JSXFragment';
}

export function isCall(node: Node): node is Call {
  return (
    node.type === 'CallExpression' ||
    node.type === 'OptionalCallExpression' ||
    node.type === 'NewExpression'
  );
}

export function isMember(node: Node): node is Member {
  return node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';
}

/** `b` for both `b` and `a.b`. */
export function lastName(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'Identifier') return node.name;
  return isMember(node) && !node.computed && node.property.type === 'Identifier'
    ? node.property.name
    : undefined;
}

/** `a.b.c`, where the expression is nothing but names and dots. */
export function dottedName(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'ThisExpression') return 'this';
  if (!isMember(node) || node.computed) return undefined;
  const object = dottedName(node.object);
  const property =
    node.property.type === 'PrivateName' ? `#${node.property.id.name}` : lastName(node);
  return object && `${object}.${property}`;
}

export function hasDirective(body: Node, directive: string): boolean {
  return 'directives' in body && body.directives.some(({ value }) => value.value === directive);
}

/** The declaration that a statement is or exports. */
export function declarationOf(statement: Node): Node {
  const isExport =
    statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  return (isExport && statement.declaration) || statement;
}

// Default names. A parent names the values that it holds before the walk gets to them.
import type { Function as FunctionNode, Node } from '@babel/types';
import { MAX_NAME_LENGTH } from '../options.js';
import { plainName, type Name } from '../read/annotation.js';
import {
  dottedName,
  isCall,
  isClass,
  isFunction,
  lastName,
  unwrap,
  type Element,
} from '../source/ast.js';
import { keyName } from '../source/imports.js';
import type { Source } from '../source/source-text.js';
import { truncate } from '../source/strings.js';
import { annotatedNodes, wrappedFunction } from './annotated-nodes.js';

export type Keyed = Extract<Node, { key: unknown }>;

export interface FunctionName {
  name: Name;
  /** What the code calls it, if anything: `total` for `Cart.total`. */
  identifier: string | undefined;
}

interface Bound extends FunctionName {
  /** A member's name beats the function's own. */
  isMember?: boolean;
}

export class Names {
  private readonly bound = new Map<Node, Bound>();
  /** Names that hold only for an annotation that stands before the whole call. */
  private readonly boundThroughCall = new Map<Node, Bound>();
  private readonly attributes = new Map<Node, string>();
  private readonly callees = new Map<Node, string>();
  /** Functions that a named function returns: its name, and how many returns lie between. */
  private readonly returned = new Map<Node, { owner: string; depth: number }>();

  constructor(private readonly source: Source) {}

  visit(node: Node): void {
    if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier')
      this.bindText(node.init, node.id.name);
    else if (node.type === 'AssignmentPattern' && node.left.type === 'Identifier')
      this.bindText(node.right, node.left.name);
    else if (node.type === 'AssignmentExpression')
      this.bindText(node.right, assignedName(node.left));
    else if (node.type === 'ExportDefaultDeclaration') this.bindText(node.declaration, 'default');
    else if (node.type === 'JSXAttribute' && node.value?.type === 'JSXExpressionContainer') {
      const fn = wrappedFunction(node.value.expression);
      if (fn) this.attributes.set(fn, this.source.slice(node.name));
    } else if (isFunction(node)) {
      this.bindReturned(node);
    } else if (isCall(node)) {
      for (const argument of node.arguments.map(unwrap).filter(isFunction)) {
        const callee = dottedName(node.callee) ?? lastName(node.callee);
        if (callee) this.callees.set(argument, callee);
      }
    }
  }

  /** `custom` is the name of the owner's annotation, which stands in for the owner's own. */
  bindMembers(owner: Node, members: Keyed[], custom: Name | undefined): void {
    const ownName =
      isClass(owner) && owner.id ? plainName(owner.id.name) : this.bound.get(owner)?.name;
    const isExportsObject = ownName?.text === 'module.exports' || ownName?.text === 'default';
    const ownerName = custom ?? (isExportsObject ? undefined : ownName);
    for (const member of members) {
      const key = this.keyText(member);
      const kind = 'kind' in member ? member.kind : undefined;
      const name =
        kind === 'constructor'
          ? surround('new ', ownerName ?? plainName('anonymous'), '')
          : surround(
              kind === 'get' || kind === 'set' ? `${kind} ` : '',
              ownerName ?? plainName(''),
              ownerName && !isComputed(member) ? `.${key}` : key,
            );
      this.bind('value' in member ? member.value : member, {
        name,
        identifier: key,
        isMember: true,
      });
    }
  }

  ofFunction(node: FunctionNode, at: number, throughCall: boolean): FunctionName {
    const bound =
      this.bound.get(node) ?? (throughCall ? this.boundThroughCall.get(node) : undefined);
    const own = 'id' in node ? node.id?.name : undefined;
    if (own && !bound?.isMember) return { name: shortName(own), identifier: own };
    if (bound && (bound.isMember || bound.identifier !== 'default')) return bound;
    const attribute = this.attributes.get(node);
    if (attribute) return { name: shortName(attribute), identifier: undefined };
    const { owner, depth } = this.returned.get(node) ?? {};
    if (owner)
      return {
        name: shortName(`${owner} (inner${depth === 1 ? '' : ` ${depth}`})`),
        identifier: 'inner',
      };
    const label = bound?.identifier ?? this.callees.get(node) ?? 'anonymous';
    const name = shortName(`${label} (${this.source.file}:${this.source.position(at).line})`);
    return { name, identifier: bound?.identifier };
  }

  private bindReturned(outer: FunctionNode): void {
    const { body } = outer;
    const values =
      body.type === 'BlockStatement'
        ? body.body.flatMap((it) => (it.type === 'ReturnStatement' && it.argument) || [])
        : [body];
    for (const inner of values.map(unwrap).filter(isFunction)) {
      const { name, identifier } = this.ofFunction(outer, outer.start!, false);
      const above = 'id' in outer && outer.id ? undefined : this.returned.get(outer);
      if (identifier)
        this.returned.set(inner, {
          owner: above?.owner ?? name.text,
          depth: (above?.depth ?? 0) + 1,
        });
    }
  }

  private bindText(value: Node | null | undefined, text: string | undefined): void {
    if (text)
      this.bind(value, {
        name: shortName(text),
        identifier: text.slice(text.lastIndexOf('.') + 1),
      });
  }

  private bind(value: Node | null | undefined, bound: Bound): void {
    if (!value) return;
    const node = unwrap(value);
    const named = isClass(node) || node.type === 'ObjectExpression' ? node : wrappedFunction(node);
    if (named) this.bound.set(named, bound);
    else if (isCall(node))
      for (const annotated of annotatedNodes(node).nodes)
        this.boundThroughCall.set(annotated, bound);
  }

  private keyText(member: Keyed): string {
    const { key } = member;
    if (isComputed(member)) return `[${this.source.slice(unwrap(key)).replace(/\s+/g, ' ')}]`;
    return keyName(key) ?? this.source.slice(key);
  }
}

export function elementName(node: Element): string {
  return node.type === 'JSXElement' ? jsxName(node.openingElement.name) : '';
}

function jsxName(node: Node): string {
  if (node.type === 'JSXMemberExpression') return `${jsxName(node.object)}.${node.property.name}`;
  if (node.type === 'JSXNamespacedName') return `${node.namespace.name}:${node.name.name}`;
  return node.type === 'JSXIdentifier' ? node.name : '';
}

export function shortName(text: string): Name {
  return plainName(truncate(text, MAX_NAME_LENGTH));
}

function isComputed(member: Keyed): boolean {
  return 'computed' in member && member.computed === true;
}

/** `Cart.total` for `Cart.prototype.total`, and `load` for `exports.load` or `this.load`. */
function assignedName(target: Node): string | undefined {
  const name = dottedName(target) ?? lastName(target);
  return name?.replace(/^(this|exports|module\.exports)\./, '').replace(/\.prototype(?=\.|$)/, '');
}

function surround(prefix: string, { text, parts, paths }: Name, suffix: string): Name {
  if (!paths.length) return shortName(prefix + text + suffix);
  const around = parts.map(
    (part, index) => (index ? '' : prefix) + part + (index === paths.length ? suffix : ''),
  );
  return { text: prefix + text + suffix, parts: around, paths };
}

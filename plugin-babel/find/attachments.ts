// Ties each tag and decorator to the node that it means, before the walk gets to that node.
import type { Class, Decorator, JSXElement, Node } from '@babel/types';
import type { Annotation } from '../read/annotation.js';
import { readDecorator } from '../read/decorators.js';
import type { Tag, Tags } from '../read/tags.js';
import {
  declarationOf,
  isClass,
  isElement,
  isFunction,
  unwrap,
  type Element,
  type Place,
} from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { problems } from '../source/problems.js';
import {
  isSignature,
  annotatedNodes,
  wrappedFunction,
  type AnnotatedNodes,
} from './annotated-nodes.js';

/** All that the annotations of one node say. */
export interface Attachment {
  /** The first `@trace`, if there is one. */
  at?: number;
  annotation: Annotation;
  ignored?: boolean;
  throughCall?: boolean;
  /** Decorators with computed arguments, which trace the node at run time. */
  runtimeDecorators: DecoratorUse[];
}

export interface DecoratorUse {
  owner: Decorated;
  node: Decorator;
  keep: boolean;
}

type Decorated = Node & { decorators?: Decorator[] | null };

export class Attachments {
  /** Decorators that were read in full, and have no more work to do. */
  readonly compiledDecorators: DecoratorUse[] = [];
  readonly runtimeDecorators: DecoratorUse[] = [];
  private readonly attachments = new Map<Node, Attachment>();

  constructor(
    private readonly tags: Tags,
    private readonly compilation: Compilation,
  ) {}

  get(node: Node): Attachment | undefined {
    return this.attachments.get(node);
  }

  visit(place: Place): void {
    const { node } = place;
    if (node.start == null || node.type === 'Program') return;
    if (!this.tags.isEmpty) this.visitTags(place);
    for (const decorator of (node as Decorated).decorators ?? [])
      this.visitDecorator(decorator, place);
  }

  reportUnattached(): void {
    for (const { at, isStatement } of this.tags.untaken())
      this.compilation.diagnostics.report(
        at,
        isStatement ? problems.noStatement() : problems.noTarget(),
      );
  }

  private visitTags(place: Place): void {
    const { node } = place;
    if (isElement(node)) this.visitElement(node);
    const tags = this.tagsBefore(node);
    if (!tags.length) return;
    const annotated = this.annotatedFrom(place);
    const holdsData = !('key' in node) && annotated.nodes.some((it) => it !== node && isData(it));
    this.attach(holdsData ? tags.filter(({ ignores }) => ignores) : tags, annotated);
  }

  /** A class's or member's tag may stand anywhere up to its name, except inside a decorator. */
  private tagsBefore(node: Node): Tag[] {
    const headEnd = isClass(node)
      ? classHeadEnd(node)
      : 'key' in node
        ? node.key.start!
        : node.start!;
    let start = node.start!;
    let tags: Tag[] = [];
    for (const decorator of (headEnd > start && (node as Decorated).decorators) || []) {
      tags = tags.concat(this.tags.within(start, decorator.start!));
      start = decorator.end!;
    }
    return tags.concat(this.tags.within(start, headEnd));
  }

  private visitElement(node: Element): void {
    const opening = node.type === 'JSXElement' ? node.openingElement : undefined;
    const attributes = opening?.attributes ?? [];
    for (const attribute of attributes) {
      const value = attribute.type === 'JSXAttribute' ? attribute.value : undefined;
      const fn =
        value?.type === 'JSXExpressionContainer' ? wrappedFunction(value.expression) : undefined;
      this.attach(this.tags.within(attribute.start!), directly(fn ?? node));
    }
    const tagEnd = (opening ?? (node as Exclude<Element, JSXElement>).openingFragment).end!;
    this.attach(
      this.tags.within(node.start! + 1, attributes[0]?.start ?? tagEnd - 1),
      directly(node),
    );
    if (attributes.length)
      this.attach(this.tags.within(attributes.at(-1)!.end!, tagEnd - 1), directly(node));
    this.visitChildren(node);
  }

  /** A comment alone in braces means the next child. */
  private visitChildren({ children }: Element): void {
    let waiting: Tag[] = [];
    for (const child of children) {
      const content = child.type === 'JSXExpressionContainer' ? unwrap(child.expression) : child;
      if (content.type === 'JSXEmptyExpression') waiting.push(...this.tags.within(child.end! - 1));
      else if (content.type !== 'JSXText' || this.compilation.source.slice(content).trim()) {
        if (isElement(content) || isFunction(content)) this.attach(waiting, directly(content));
        waiting = [];
      }
    }
  }

  private visitDecorator(node: Decorator, place: Place): void {
    const decorator = readDecorator(node, place, this.compilation);
    if (!decorator) return;
    const { annotation, isLiteral } = decorator;
    const use = { owner: place.node, node, keep: annotation.keep === true };
    const canDecorate = isClass(place.node) || 'key' in place.node;
    const annotated = canDecorate ? this.annotatedFrom(place) : { nodes: [], throughCall: false };
    if (isLiteral || !canDecorate) {
      this.compiledDecorators.push(use);
      if (!annotated.nodes.length)
        this.compilation.diagnostics.report(node.start!, problems.noTarget());
      this.attach([{ at: node.start!, ignores: false, annotation }], annotated);
    } else {
      this.runtimeDecorators.push(use);
      if (annotated.nodes.length === 1)
        this.attachmentOf(annotated.nodes[0]!).runtimeDecorators.push(use);
    }
  }

  /** As `annotatedNodes`, and from an overload on to its implementation. */
  private annotatedFrom(place: Place): AnnotatedNodes {
    const annotated = annotatedNodes(place.node);
    if (!annotated.nodes[0] || !isSignature(annotated.nodes[0])) return annotated;
    const { parent, index } = place.key === 'declaration' ? place.parent! : place;
    const body = parent && 'body' in parent.node ? parent.node.body : undefined;
    const siblings: Node[] = Array.isArray(body) ? body : [];
    let next = index;
    while (siblings[next] && isSignature(declarationOf(siblings[next]!))) next++;
    const implementation = siblings[next] && declarationOf(siblings[next]!);
    const isSame =
      isFunction(implementation) &&
      this.nameText(implementation) === this.nameText(annotated.nodes[0]);
    return isSame ? directly(implementation) : annotated;
  }

  private nameText(node: Node): string {
    const name = 'key' in node ? node.key : 'id' in node ? node.id : undefined;
    return name ? this.compilation.source.slice(name) : '';
  }

  /** Leaves the tags free where nothing was reached: a node inside may start at the same token. */
  private attach(tags: Tag[], { nodes, throughCall }: AnnotatedNodes): void {
    if (!nodes.length) return;
    this.tags.take(tags);
    for (const { at, ignores, annotation, trails } of tags) {
      if (trails && !isElement(nodes[0]!))
        this.compilation.diagnostics.report(at, problems.trailing());
      else if (ignores) for (const node of nodes) this.attachmentOf(node).ignored = true;
      else if (nodes.length > 1)
        this.compilation.diagnostics.report(at, problems.severalFunctions(nodes.length));
      else if (isSignature(nodes[0]!)) this.compilation.diagnostics.report(at, problems.noBody());
      else {
        const attachment = this.attachmentOf(nodes[0]!);
        attachment.at ??= at;
        attachment.throughCall ||= throughCall;
        Object.assign(attachment.annotation, annotation);
      }
    }
  }

  private attachmentOf(node: Node): Attachment {
    if (!this.attachments.has(node))
      this.attachments.set(node, { annotation: {}, runtimeDecorators: [] });
    return this.attachments.get(node)!;
  }
}

/** An object with no method is no target, so a tag before its statement means the statement. */
function isData(node: Node): boolean {
  return (
    node.type === 'ObjectExpression' &&
    !node.properties.some((it) => wrappedFunction('value' in it ? it.value : it))
  );
}

function directly(node: Node): AnnotatedNodes {
  return { nodes: [node], throughCall: false };
}

function classHeadEnd({ id, superClass, body }: Class): number {
  return id?.start ?? (superClass ? superClass.start! - 1 : body.start!);
}

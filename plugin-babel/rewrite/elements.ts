// An annotated element becomes `element(record, <Element />, ...readers)`.
import type { Node } from '@babel/types';
import { elementName } from '../find/names.js';
import type { ElementTarget, Targets } from '../find/targets.js';
import {
  isElement,
  isFunction,
  replaceElement,
  t,
  walk,
  type Element,
  type Place,
} from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import type { RuntimeImports } from './runtime-imports.js';
import { readers, siteRecord } from './site-literals.js';

export function wrapElements(
  { elements: targets, inspectedElements }: Targets,
  runtime: RuntimeImports,
  { program, source }: Compilation,
): void {
  if (!targets.length) return;
  for (const place of findTwins(program, targets)) {
    if (!inspectedElements?.has(place.node))
      replaceElement(place, runtime.call('element', t.nullLiteral(), place.node));
  }
  for (const { place, site } of targets) {
    replaceElement(
      place,
      runtime.call('element', siteRecord(site, source.file), place.node, ...readers(site)),
    );
  }
}

/**
 * React keeps state when an element of one type takes another's place, as in `a ? <B /> : <B />`.
 * So an element that can take an annotated one's place needs the same wrapper, with no site.
 */
function findTwins(program: Place, targets: ElementTarget[]): Place<Element>[] {
  const slotIds = new Map<string, number>();
  const slots = new Map<Node, number>();
  const childIndexes = new Map<Node, number>();
  const elements: Place<Element>[] = [];
  walk(program, {
    enter(place) {
      const { node } = place;
      if (!isElement(node)) return;
      node.children.filter(isRendered).forEach((child, index) => childIndexes.set(child, index));
      let child = place;
      while (child.parent && !isElement(child.parent.node) && !isFunction(child.parent.node))
        child = child.parent;
      const holder = child.parent?.node;
      const within =
        holder && isElement(holder)
          ? `${slots.get(holder)} ${childIndexes.get(child.node)}`
          : holder?.start;
      const slot = `${within} ${elementName(node)}`;
      if (!slotIds.has(slot)) slotIds.set(slot, slotIds.size);
      slots.set(node, slotIds.get(slot)!);
      elements.push(place as Place<Element>);
    },
  });
  const annotated = new Set<Node>(targets.map(({ place }) => place.node));
  const annotatedSlots = new Set([...annotated].map((node) => slots.get(node)));
  return elements.filter(({ node }) => !annotated.has(node) && annotatedSlots.has(slots.get(node)));
}

/** JSX drops comments, and white space that spans lines. */
export function isRendered(child: Element['children'][number]): boolean {
  if (child.type === 'JSXText')
    return /[^ \t\r\n]/.test(child.value) || !/[\r\n]/.test(child.value);
  return child.type !== 'JSXExpressionContainer' || child.expression.type !== 'JSXEmptyExpression';
}

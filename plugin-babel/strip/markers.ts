// Turns `<TracingMarker>` into its children, in a fragment, so its parent still sees one element.
import type { JSXAttribute, JSXElement, Node } from '@babel/types';
import type { RuntimeImports } from '../rewrite/runtime-imports.js';
import { replaceElement, t, unwrap, type Place } from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { effectsOf, sequence } from './effects.js';

export function stripMarker(
  place: Place<JSXElement>,
  { imports }: Compilation,
  runtime: RuntimeImports,
): void {
  const { openingElement, children } = place.node;
  if (imports.exportOf(openingElement.name, place) !== 'TracingMarker') return;
  const { attributes } = openingElement;
  if (attributes.some(isKeep)) return;

  const named = (name: string, kept: typeof attributes) =>
    t.jsxElement(
      t.jsxOpeningElement(t.jsxIdentifier(name), kept),
      t.jsxClosingElement(t.jsxIdentifier(name)),
      children,
    );
  // A spread may hold the key or the children, and `Fragment` warns of all else in it.
  if (attributes.some((attribute) => attribute.type === 'JSXSpreadAttribute')) {
    return replaceElement(place, named(passThrough(runtime), attributes));
  }
  const kept = attributes.filter(
    (attribute) => isNamed(attribute, 'key') || isNamed(attribute, 'children'),
  );
  const dropped = attributes.filter((attribute) => !kept.includes(attribute)) as JSXAttribute[];
  const fragment = kept.length
    ? named(runtime.use('Fragment').name, kept)
    : t.jsxFragment(t.jsxOpeningFragment(), t.jsxClosingFragment(), children);
  replaceElement(place, sequence([...dropped.flatMap(({ value }) => effectsOf(value)), fragment]));
}

function passThrough(runtime: RuntimeImports): string {
  const children = t.memberExpression(t.identifier('props'), t.identifier('children'));
  const body = t.blockStatement([t.returnStatement(children)]);
  return runtime.declare('children', (name) =>
    t.functionDeclaration(name, [t.identifier('props')], body),
  ).name;
}

function isNamed(attribute: Node, name: string): boolean {
  return attribute.type === 'JSXAttribute' && attribute.name.name === name;
}

function isKeep(attribute: Node): boolean {
  if (attribute.type !== 'JSXAttribute' || attribute.name.name !== 'keep') return false;
  const { value } = attribute;
  return (
    !value ||
    (value.type === 'JSXExpressionContainer' &&
      t.isBooleanLiteral(unwrap(value.expression), { value: true }))
  );
}

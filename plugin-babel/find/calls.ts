// The calls whose callbacks matter: `measure` and `jest.mock`.
import { hasKeepOption } from '../read/keep.js';
import { dottedName, isFunction, unwrap, type Call, type Place } from '../source/ast.js';
import type { Search } from './search.js';

export function enterCall(
  { compilation, targets, measured }: Search,
  node: Call,
  place: Place,
): void {
  const callback = node.arguments.map(unwrap).find(isFunction);
  if (!callback) return;
  if (dottedName(node.callee) === 'jest.mock') targets.hasMockFactory = true;
  const isMeasure = compilation.imports.exportOf(node.callee, place) === 'measure';
  if (isMeasure && (compilation.enabled || hasKeepOption(node.arguments[2])))
    measured.add(callback);
}

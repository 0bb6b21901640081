// Leads the search through the source's tree, from the outside in.
import type { Function as FunctionNode, Node } from '@babel/types';
import {
  isCall,
  isClass,
  isElement,
  isFunction,
  walk,
  type Element,
  type Place,
} from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { enterCall } from './calls.js';
import { isReactCode } from './components.js';
import { exitElement } from './elements.js';
import { exitFunction } from './functions.js';
import { enterOwner } from './owners.js';
import { regionInside, type Region } from './regions.js';
import { createSearch, type Search } from './search.js';
import { exitStatement } from './statements.js';
import type { Targets } from './targets.js';

export function findTargets(compilation: Compilation): Targets {
  const search = createSearch(compilation);
  const regions: Region[] = [];
  walk(compilation.program, {
    enter: (place) => !holdsNoWork(search, place) && enter(search, place, regions),
    exit: (place) => exit(search, place, regions),
  });
  const { attachments, targets } = search;
  attachments.reportUnattached();
  const stripped = attachments.runtimeDecorators.filter(
    ({ keep }) => !compilation.enabled && !keep,
  );
  targets.decorators = [...targets.decorators, ...attachments.compiledDecorators, ...stripped];
  return targets;
}

/** Most bodies hold no tag, and walking them would be most of this plugin's cost. */
function holdsNoWork({ compilation, tags }: Search, { node, parent, key }: Place): boolean {
  if (key !== 'body' || !isFunction(parent!.node) || node.start == null) return false;
  const hasTagsAlone =
    compilation.auto === 'off' && !tags.fileAnnotation && !compilation.imports.all.length;
  return hasTagsAlone && !tags.hasAnyWithin(node.start, node.end!);
}

function enter(search: Search, place: Place, regions: Region[]): void {
  const { node } = place;
  const { attachments, isolated } = search;
  attachments.visit(place);
  search.names.visit(node);
  if (isReactCode(node)) search.reactCode++;
  if (isCall(node)) enterCall(search, node, place);
  if (!isRegion(node)) return;
  const region = regionInside(
    regions.at(-1),
    node,
    attachments.get(node),
    isolated.get(node),
    search.reactCode,
  );
  regions.push(region);
  if (isClass(node)) enterOwner(search, node, node.body.body, region);
  else if (node.type === 'ObjectExpression') enterOwner(search, node, node.properties, region);
}

function exit(search: Search, place: Place, regions: Region[]): void {
  const { node } = place;
  const region = regions.at(-1)!;
  if (isRegion(node)) regions.pop();
  if (isFunction(node)) exitFunction(search, place as Place<FunctionNode>, region);
  else if (isElement(node)) exitElement(search, place as Place<Element>, region);
  exitStatement(search, place, region);
}

function isRegion(node: Node): boolean {
  const isOwner = isClass(node) || node.type === 'ObjectExpression';
  return isOwner || isFunction(node) || isElement(node) || node.type === 'Program';
}

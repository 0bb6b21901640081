// Later plugins rely on Babel's scopes, and rewriting moves declarations into `try` blocks.
import type { NodePath } from '@babel/core';
import type { Node, Program } from '@babel/types';
import type { FunctionTarget } from '../find/targets.js';
import type { Place } from '../source/ast.js';

/**
 * Call it before the tree changes. With no `functions`, the change may be anywhere. There is no
 * `program` where the plugin runs outside Babel.
 */
export function prepareScopeRenewal(
  program: NodePath<Program> | undefined,
  functions?: FunctionTarget[],
): () => void {
  if (!program) return () => {};
  const changed = functions ? outermostPaths(program, functions) : [program];
  return () => changed.forEach(({ scope }) => scope.crawl());
}

function outermostPaths(program: NodePath<Program>, targets: FunctionTarget[]): NodePath[] {
  const traced = new Set<Node>(targets.map(({ place }) => place.node));
  const isInside = (place: Place | undefined): boolean =>
    !!place && (traced.has(place.node) || isInside(place.parent));
  // Babel makes the paths of a whole list to give one of them, so each list is asked for once.
  const lists = new Map<unknown, NodePath[]>();
  const pathOf = ({ parent, key, index }: Place): NodePath => {
    if (!parent) return program;
    if (index < 0) return pathOf(parent).get(key) as NodePath;
    const list: unknown = Reflect.get(parent.node, key);
    if (!lists.has(list)) lists.set(list, pathOf(parent).get(key) as NodePath[]);
    return lists.get(list)![index]!;
  };
  return targets.filter(({ place }) => !isInside(place.parent)).map(({ place }) => pathOf(place));
}

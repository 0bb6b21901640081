import type { CallNode, Stats } from './model.js';
import { state } from './state.js';

export const MAX_TREE_SIZE = 20_000;
export const MAX_TREE_DEPTH = 64;

export function addNode(parent: CallNode, stats: Stats): CallNode {
  const child = createNode(parent);
  if (state.treeSize < MAX_TREE_SIZE && child.depth <= MAX_TREE_DEPTH) {
    state.treeSize++;
    (parent.children ??= new Map()).set(stats, child);
  } else {
    parent.cut = true;
    // An endless chain of calls must not hold all its nodes alive.
    child.parent = undefined;
  }
  return child;
}

export function createNode(parent?: CallNode): CallNode {
  return {
    parent,
    children: undefined,
    root: state.tree,
    depth: parent ? parent.depth + 1 : 0,
    count: 0,
    total: 0,
    self: 0,
    estimated: false,
    cut: false,
  };
}

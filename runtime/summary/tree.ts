import type { CallNode, Stats } from '../core/model.js';
import { state } from '../core/state.js';

/** The calls of one site that came by one path. Times are milliseconds. */
export interface TreeNode {
  name: string;
  file?: string;
  line?: number;
  count: number;
  total: number;
  self: number;
  /** Its times come from a sample of its calls. */
  estimated: boolean;
  /** Has children that the limits of the tree left out. */
  cut: boolean;
  children: TreeNode[];
}

/** Who called whom, as plain data. The root stands for the whole program, and has no figures. */
export function callTree(): TreeNode {
  state.throttle?.settle();
  return toTreeNode({ name: '', file: undefined, line: undefined }, state.tree);
}

function toTreeNode(
  { name, file, line }: Pick<Stats, 'name' | 'file' | 'line'>,
  node: CallNode | undefined,
): TreeNode {
  const { count = 0, total = 0, self = 0, estimated = false, cut = false } = node ?? {};
  const children = Array.from(node?.children ?? [], ([stats, child]) => toTreeNode(stats, child))
    // A call that is still open shows only if something under it has finished.
    .filter((child) => child.count || child.cut || child.children.length)
    .sort((a, b) => b.total - a.total);
  return { name, file, line, count, total, self, estimated, cut, children };
}

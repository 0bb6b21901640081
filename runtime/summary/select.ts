// Which rows a report shows.
import type { SummaryRow } from '../core/types.js';
import type { TreeNode } from './tree.js';

export interface ReportOptions {
  /** Shows only this many rows, the largest. */
  top?: number;
  /** Shows only rows whose total is at least this many milliseconds. */
  min?: number;
  /** Shows only rows whose name or file holds this text or matches this pattern. */
  filter?: string | RegExp;
  /** Prints who called whom, in place of the flat table. */
  tree?: boolean;
}

/** Callers have the largest totals, and would crowd out the function that is slow. */
const TOP_PLACES_FOR_EACH_BY_SELF = 5;

/** Both lists have the largest total first. */
export function selectRows(
  rows: SummaryRow[],
  options: ReportOptions = {},
): { shown: SummaryRow[]; rest: SummaryRow[] } {
  const byTotal = [...rows].sort((a, b) => b.total - a.total);
  const wanted = byTotal.filter((row) => isWanted(row, options));
  const top = Math.min(options.top ?? Infinity, wanted.length);
  const bySelf = [...wanted].sort((a, b) => b.self - a.self);
  const reserved = bySelf.slice(0, Math.floor(top / TOP_PLACES_FOR_EACH_BY_SELF));
  const chosen = new Set([...new Set([...reserved, ...wanted])].slice(0, top));
  return {
    shown: byTotal.filter((row) => chosen.has(row)),
    rest: byTotal.filter((row) => !chosen.has(row)),
  };
}

/** A node is shown with all its callers, and those count towards `top`. */
export function selectNodes(
  root: TreeNode,
  options: ReportOptions = {},
): { shown: Set<TreeNode>; restCount: number } {
  const ranked: { node: TreeNode; weight: number }[] = [];
  const weigh = (node: TreeNode): number => {
    const entry = { node, weight: isWanted(node, options) ? node.total : -1 };
    ranked.push(entry);
    for (const child of node.children) entry.weight = Math.max(entry.weight, weigh(child));
    return entry.weight;
  };
  root.children.forEach(weigh);
  // The sort is stable, so a caller stays ahead of the callee that gave it its weight.
  const wanted = ranked.filter(({ weight }) => weight >= 0).sort((a, b) => b.weight - a.weight);
  const shown = new Set(wanted.slice(0, options.top).map(({ node }) => node));
  return { shown, restCount: ranked.length - shown.size };
}

function isWanted(
  { name, file, total }: SummaryRow | TreeNode,
  { min = 0, filter = '' }: ReportOptions,
): boolean {
  // Unlike `test`, `search` pays no heed to where a global pattern last matched.
  const matches = (text: string) =>
    typeof filter === 'string' ? text.includes(filter) : text.search(filter) >= 0;
  return total >= min && (matches(name) || (!!file && matches(file)));
}

// Rows and trees as plain data that can be added up, over time and over processes.
import { createHistogram } from '../core/histogram.js';
import type { SummaryRow } from '../core/types.js';
import { percentilesIn, toRow } from '../summary/summary.js';
import type { TreeNode } from '../summary/tree.js';

export interface SiteFigures extends Omit<SummaryRow, 'mean' | 'p50' | 'p95' | 'p99'> {
  /** The same for one site in every process. */
  key: string;
  /** The counts of the histogram's buckets that are not empty. */
  buckets: Record<number, number>;
}

export interface Figures {
  sites: SiteFigures[];
  tree: TreeNode;
}

export const SUMS = ['count', 'errors', 'total', 'self', 'busy'] as const;

export function addFigures(parts: Figures[]): Figures {
  const sites = new Map<string, SiteFigures>();
  for (const site of parts.flatMap((part) => part.sites)) {
    const sum = sites.get(site.key);
    if (sum) addSite(sum, site);
    else sites.set(site.key, { ...site, buckets: { ...site.buckets } });
  }
  return { sites: [...sites.values()], tree: combineTrees(parts.map((part) => part.tree)) };
}

function addSite(sum: SiteFigures, site: SiteFigures): void {
  for (const field of SUMS) sum[field] += site[field];
  sum.min = Math.min(sum.min, site.min);
  sum.max = Math.max(sum.max, site.max);
  sum.estimated ||= site.estimated;
  sum.returnsPromise ||= site.returnsPromise;
  for (const [bucket, count] of Object.entries(site.buckets)) {
    sum.buckets[+bucket] = (sum.buckets[+bucket] ?? 0) + count;
  }
}

/** The calls in the trees `added`, less those in the trees `taken`. */
export function combineTrees(added: TreeNode[], taken: TreeNode[] = []): TreeNode {
  return { ...rootOver(combineChildren(added, taken)), cut: added.some((root) => root.cut) };
}

function combineChildren(added: TreeNode[], taken: TreeNode[]): TreeNode[] {
  const takenBySite = childrenBySite(taken);
  return [...childrenBySite(added)]
    .map(([site, nodes]): TreeNode => {
      const less = takenBySite.get(site) ?? [];
      const net = (field: 'count' | 'total' | 'self') =>
        Math.max(sumOf(nodes, field) - sumOf(less, field), 0);
      return {
        ...emptyNode(nodes[0]!),
        count: net('count'),
        total: net('total'),
        self: net('self'),
        estimated: nodes.some((node) => node.estimated),
        cut: nodes.some((node) => node.cut),
        children: combineChildren(nodes, less),
      };
    })
    .filter((node) => node.count || node.children.length)
    .sort((a, b) => b.total - a.total);
}

function childrenBySite(parents: TreeNode[]): Map<string, TreeNode[]> {
  const groups = new Map<string, TreeNode[]>();
  for (const node of parents.flatMap((parent) => parent.children)) {
    const site = JSON.stringify([node.name, node.file, node.line]);
    if (!groups.get(site)?.push(node)) groups.set(site, [node]);
  }
  return groups;
}

function sumOf(nodes: TreeNode[], field: 'count' | 'total' | 'self'): number {
  return nodes.reduce((sum, node) => sum + node[field], 0);
}

export function emptyNode({
  name,
  file,
  line,
}: Pick<TreeNode, 'name' | 'file' | 'line'>): TreeNode {
  return {
    name,
    file,
    line,
    count: 0,
    total: 0,
    self: 0,
    estimated: false,
    cut: false,
    children: [],
  };
}

export function rootOver(children: TreeNode[]): TreeNode {
  return { ...emptyNode({ name: '', file: undefined, line: undefined }), children };
}

export function toResults({ sites, tree }: Figures): { summary: SummaryRow[]; tree: TreeNode } {
  return {
    summary: sites.map((site) => toRow(site, histogramOf(site))).sort((a, b) => b.total - a.total),
    tree,
  };
}

export function percentilesOf(site: SiteFigures): (share: number) => number {
  return percentilesIn(histogramOf(site), site);
}

function histogramOf({ buckets }: SiteFigures) {
  return Object.assign(createHistogram(), buckets);
}

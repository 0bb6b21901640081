// Figures for a file that carries none of its own.
import { emptyStats } from '../../runtime/core/sites.js';
import type { SummaryRow } from '../../runtime/core/types.js';
import { completeRow } from '../../runtime/summary/summary.js';
import type { TreeNode } from '../../runtime/summary/tree.js';
import { emptyNode, rootOver } from '../../runtime/trace-file/figures.js';

const MAX_TREE_DEPTH = 64;

/** Times are milliseconds. */
export interface ReadSpan {
  name: string;
  file: string | undefined;
  line: number | undefined;
  start: number;
  duration: number;
  busy: number;
  error: boolean;
  parent: ReadSpan | undefined;
}

type Children = Map<ReadSpan | undefined, ReadSpan[]>;

export function summarise(spans: ReadSpan[]): { rows: SummaryRow[]; tree: TreeNode } {
  const children = groupBy(
    spans.sort((a, b) => a.start - b.start),
    (span) => span.parent,
  );
  const rows = bySite(spans).map((calls) => toRow(calls, children));
  return {
    rows: rows.sort((a, b) => b.total - a.total),
    tree: rootOver(toNodes(children.get(undefined) ?? [], children, 1)),
  };
}

function groupBy<Key>(spans: ReadSpan[], keyOf: (span: ReadSpan) => Key): Map<Key, ReadSpan[]> {
  const groups = new Map<Key, ReadSpan[]>();
  for (const span of spans) {
    const key = keyOf(span);
    if (!groups.get(key)?.push(span)) groups.set(key, [span]);
  }
  return groups;
}

function bySite(spans: ReadSpan[]): ReadSpan[][] {
  return [...groupBy(spans, ({ name, file, line }) => `${file}\0${line}\0${name}`).values()];
}

function sum(spans: ReadSpan[], figure: (span: ReadSpan) => number): number {
  return spans.reduce((total, span) => total + figure(span), 0);
}

/** The part of a span in which none of its children was open. */
function selfOf(span: ReadSpan, children: Children): number {
  const end = span.start + span.duration;
  let self = span.duration;
  let covered = span.start;
  for (const child of children.get(span) ?? []) {
    const until = Math.min(child.start + child.duration, end);
    self -= Math.max(until - Math.max(child.start, covered), 0);
    covered = Math.max(covered, until);
  }
  return Math.max(self, 0);
}

function toRow(calls: ReadSpan[], children: Children): SummaryRow {
  const durations = Float64Array.from(calls, (span) => span.duration).sort();
  const at = (share: number) => durations[Math.ceil(share * calls.length) - 1]!;
  const sums = {
    ...sumsOf(calls, children),
    errors: sum(calls, (span) => Number(span.error)),
    busy: sum(calls, (span) => span.busy),
    min: durations[0]!,
    max: at(1),
  };
  return completeRow({ ...emptyStats(calls[0]!), ...sums }, at);
}

/** What a row and a node of the tree have in common. */
function sumsOf(calls: ReadSpan[], children: Children) {
  return {
    count: calls.length,
    total: sum(calls, (span) => span.duration),
    self: sum(calls, (span) => selfOf(span, children)),
  };
}

function toNodes(spans: ReadSpan[], children: Children, depth: number): TreeNode[] {
  const nodes = bySite(spans).map((calls): TreeNode => {
    const below = calls.flatMap((span) => children.get(span) ?? []);
    const cut = depth === MAX_TREE_DEPTH && below.length > 0;
    return {
      ...emptyNode(calls[0]!),
      ...sumsOf(calls, children),
      cut,
      children: cut ? [] : toNodes(below, children, depth + 1),
    };
  });
  return nodes.sort((a, b) => b.total - a.total);
}

import type { CallNode } from '../core/model.js';
import { state } from '../core/state.js';
import { escapeControls } from '../core/text.js';
import { summary } from './summary.js';

export interface ReportOptions {
  /** Prints who called whom, in place of the flat table. */
  tree?: boolean;
}

/** The name comes last in each row, so text of any width leaves the numbers aligned. */
type Row = string[];

/** Prints the summary as a table, slowest first. */
export function report(options?: ReportOptions): void {
  const rows = options?.tree ? treeRows() : summaryRows();
  console.log('%s', rows.length > 1 ? formatTable(rows) : 'tracemark: no spans have finished.');
}

function summaryRows(): Row[] {
  const rows = summary().map((row) => [
    String(row.count),
    String(row.errors),
    ...[row.total, row.self, row.mean, row.p50, row.p95, row.p99, row.max].map(formatTime),
    label(row),
  ]);
  return [
    ['count', 'errors', 'total ms', 'self ms', 'mean', 'p50', 'p95', 'p99', 'max', 'name'],
    ...rows,
  ];
}

function treeRows(): Row[] {
  return [
    ['count', 'total ms', 'self ms', 'name'],
    ...(state.tree ? childRows(state.tree, '') : []),
  ];
}

function childRows(parent: CallNode, indent: string): Row[] {
  const rows = [...(parent.children ?? [])]
    .sort(([, a], [, b]) => b.total - a.total)
    .flatMap(([stats, node]) => {
      const below = childRows(node, `${indent}  `);
      // A call that is still open shows only if something under it has finished.
      if (!node.count && !below.length) return [];
      const times = [node.total, node.self].map(formatTime);
      return [[String(node.count), ...times, indent + label(stats)], ...below];
    });
  return parent.cut
    ? [...rows, ['', '', '', `${indent}(more calls, past the limits of the tree)`]]
    : rows;
}

function label({ name, file, line }: { name: string; file?: string; line?: number }): string {
  const place = `${file}:${line}`;
  return escapeControls(file && !name.includes(place) ? `${name}  ${place}` : name);
}

function formatTime(milliseconds: number): string {
  return milliseconds.toFixed(milliseconds < 1 ? 3 : milliseconds < 100 ? 2 : 0);
}

function formatTable(rows: Row[]): string {
  const widths = rows[0]!
    .slice(0, -1)
    .map((_, column) => rows.reduce((width, row) => Math.max(width, row[column]!.length), 0));
  return rows
    .map((row) => row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join('  '))
    .join('\n');
}

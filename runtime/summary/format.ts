// A summary or a call tree as text, wherever its figures come from.
import type { SummaryRow } from '../core/types.js';
import { layOut, note, type Line, type Style } from './layout.js';
import { selectNodes, selectRows, type ReportOptions } from './select.js';
import type { TreeNode } from './tree.js';

export interface Results {
  rows: SummaryRow[];
  tree: TreeNode;
}

type Marks = Partial<Pick<SummaryRow, 'estimated' | 'returnsPromise'>>;
type Named = Pick<TreeNode, 'name' | 'file' | 'line'>;

export const HEADINGS = [
  'count',
  'errors',
  'total ms',
  'self ms',
  'busy ms',
  'mean',
  'p50',
  'p95',
  'p99',
  'max',
];
const SPARE = ['p99', 'p50', 'max', 'mean', 'p95', 'busy ms'];

/** How to sample no calls, and how to time promises, in the terms of whoever reads the table. */
export interface Remedies {
  noThrottle: string;
  awaitAll: string;
}

const PLUGIN_OPTIONS: Remedies = {
  noThrottle: 'set throttle: false',
  awaitAll: 'Set defaults: { await: true }',
};

export function formatResults(
  results: Results,
  options: ReportOptions,
  style: Style,
  { noThrottle, awaitAll } = PLUGIN_OPTIONS,
): string {
  if (!results.rows.length) return 'tracemark: no spans have finished.';
  const { table, marks, rest } = (options.tree ? formatTree : formatTable)(results, options, style);
  const meanings = [
    marks.some(({ estimated }) => estimated) &&
      `~ is estimated from a sample of the calls; counts are exact. Annotate the function, or ${noThrottle}, to time every call.`,
    marks.some(({ returnsPromise }) => returnsPromise) &&
      `+ was timed only until it returned a promise. ${awaitAll} to time it until that settles.`,
  ];
  const notes = [meanings.filter(Boolean).join(' '), rest].filter(Boolean);
  return [...table, ...notes.flatMap((text) => note(text, style))].join('\n');
}

/** A row's share is that of its `self` in all traced time, so the shares add up. */
function formatTable({ rows }: Results, options: ReportOptions, style: Style) {
  const { shown, rest } = selectRows(rows, options);
  const whole = sumOfSelf(rows);
  const lines = shown.map((row): Line => {
    const time = (value: number) => formatTime(value, row);
    const times = [row.self, row.busy, row.mean, row.p50, row.p95, row.p99, row.max].map(time);
    const cells = [String(row.count), String(row.errors), formatTotal(row.total, row), ...times];
    return {
      ...nameOf(row),
      depth: 0,
      share: row.self / whole,
      cells: Object.fromEntries(HEADINGS.map((key, index) => [key, cells[index]!])),
    };
  });
  const hasWaits = shown.some(({ busy, total }) => busy < total * 0.99);
  const headings = HEADINGS.filter((key) => hasWaits || key !== 'busy ms');
  const spare = shown.some(({ errors }) => errors) ? [...SPARE, 'errors'] : ['errors', ...SPARE];
  const share = Math.round((100 * sumOfSelf(rest)) / whole) || 0;
  return {
    table: layOut(headings, spare, lines, style),
    marks: shown,
    rest: rest.length ? `${moreRows(rest.length)}, with ${share}% of the time.` : '',
  };
}

/** A node's share is that of its `total` in the total of all roots. */
function formatTree({ rows, tree }: Results, options: ReportOptions, style: Style) {
  const { shown, restCount } = selectNodes(tree, options);
  const keyOf = ({ name, file, line }: Named) => JSON.stringify([name, file, line]);
  const promising = new Set(rows.filter((row) => row.returnsPromise).map(keyOf));
  // A root that is still open has no total yet.
  const timeIn = (node: TreeNode): number =>
    node.count ? node.total : node.children.reduce((sum, child) => sum + timeIn(child), 0);
  const whole = timeIn({ ...tree, count: 0 });
  const lines: Line[] = [];
  const marks: Marks[] = [];
  const addChildren = (parent: TreeNode, depth: number) => {
    for (const node of parent.children.filter((child) => shown.has(child))) {
      const own = { estimated: node.estimated, returnsPromise: promising.has(keyOf(node)) };
      const cells = {
        count: String(node.count),
        'total ms': formatTotal(node.total, own),
        'self ms': formatTime(node.self, own),
      };
      marks.push(own);
      lines.push({ ...nameOf(node), depth, share: timeIn(node) / whole, cells });
      addChildren(node, depth + 1);
    }
    if (parent.cut)
      lines.push({
        name: '(more calls, past the limits of the tree)',
        place: '',
        depth,
        cells: {},
      });
  };
  addChildren(tree, 0);
  return {
    table: layOut(['count', 'total ms', 'self ms'], [], lines, style),
    marks,
    rest: restCount ? `${moreRows(restCount)}.` : '',
  };
}

function nameOf({ name, file, line }: Named): Pick<Line, 'name' | 'place'> {
  const place = `${file}:${line}`;
  return { name, place: file && !name.includes(place) ? place : '' };
}

function moreRows(count: number): string {
  return `… and ${count} more ${count === 1 ? 'row' : 'rows'}`;
}

function sumOfSelf(rows: SummaryRow[]): number {
  return rows.reduce((sum, { self }) => sum + self, 0);
}

export function formatTotal(milliseconds: number, marks: Marks): string {
  return formatTime(milliseconds, marks) + (marks.returnsPromise ? '+' : '');
}

export function formatTime(milliseconds: number, { estimated }: Marks = {}): string {
  const text = milliseconds.toFixed(milliseconds < 1 ? 3 : milliseconds < 100 ? 2 : 0);
  if (!estimated) return text;
  // A sampled function is often faster than a microsecond, and gets its first digit.
  return `~${text === '0.000' ? Number(Number(milliseconds.toPrecision(1)).toFixed(6)) : text}`;
}

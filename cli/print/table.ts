// The command's own tables, apart from how they are drawn.
import type { SummaryRow } from '../../runtime/core/types.js';
import { formatTime, formatTotal, HEADINGS } from '../../runtime/summary/format.js';
import type { Results } from '../results.js';

const MAX_ROWS = 10;

export interface Table {
  title?: string;
  columns: string[];
  rows: { name: string; place: string; cells: string[] }[];
  /** How many more rows there are. */
  omitted: number;
}

export function placeOf({ file, line }: Pick<SummaryRow, 'file' | 'line'>): string {
  return file ? [file, line].filter(Boolean).join(':') : '';
}

export function summaryTable(rows: SummaryRow[], omitted: number): Table {
  const toCells = (row: SummaryRow) => {
    const times = [row.self, row.busy, row.mean, row.p50, row.p95, row.p99, row.max];
    const marked = times.map((time) => formatTime(time, row));
    return [String(row.count), String(row.errors), formatTotal(row.total, row), ...marked];
  };
  return {
    columns: HEADINGS,
    rows: rows.map((row) => ({ name: row.name, place: placeOf(row), cells: toCells(row) })),
    omitted,
  };
}

/** Those that have rows. */
export function runTables({ requests, unfinished }: Results): Table[] {
  const tables = [
    {
      title: 'Requests',
      columns: ['count', 'total ms', 'mean', 'max'],
      rows: requests.map(({ name, count, total, max }) => ({
        name,
        place: '',
        cells: [String(count), ...[total, total / count, max].map((time) => formatTime(time))],
      })),
    },
    {
      title: 'Unfinished at the end, and not counted above',
      columns: ['count', 'longest ms'],
      rows: unfinished.map((row) => ({
        name: row.name,
        place: placeOf(row),
        cells: [String(row.count), formatTime(row.longest)],
      })),
    },
  ];
  return tables
    .filter(({ rows }) => rows.length)
    .map(({ rows, ...table }) => ({
      ...table,
      rows: rows.slice(0, MAX_ROWS),
      omitted: Math.max(rows.length - MAX_ROWS, 0),
    }));
}

import { formatResults } from '../../runtime/summary/format.js';
import { selectRows, type ReportOptions } from '../../runtime/summary/select.js';
import type { Results } from '../results.js';
import { caveatsOf, remediesFor } from './caveats.js';
import { cell, code, fenced } from './markdown-text.js';
import { runTables, summaryTable, type Table } from './table.js';

export function toMarkdown(results: Results, options: ReportOptions): string {
  return [
    ...(options.tree ? [drawTree(results, options)] : drawSummary(results, options)),
    ...runTables(results).map(drawTable),
    ...caveatsOf(results, code),
  ].join('\n\n');
}

function drawTree(results: Results, options: ReportOptions): string {
  const text = formatResults(
    results,
    options,
    { width: Infinity, color: false },
    remediesFor(results),
  );
  return fenced(text);
}

function drawSummary({ rows }: Results, options: ReportOptions): string[] {
  const { shown } = selectRows(rows, options);
  const blocks = [drawTable(summaryTable(shown, rows.length - shown.length))];
  if (shown.some((row) => row.estimated))
    blocks.push('`~` is estimated from a sample of the calls; counts are exact.');
  if (shown.some((row) => row.returnsPromise))
    blocks.push('`+` was timed only until it returned a promise.');
  return blocks;
}

export function drawTable({ title, columns, rows, omitted }: Table): string {
  const hasPlaces = rows.some(({ place }) => place);
  const line = (name: string, place: string, cells: string[]) =>
    `| ${[name, ...(hasPlaces ? [place] : []), ...cells].join(' | ')} |`;
  const table = [
    line('name', 'place', columns),
    line(
      '---',
      '---',
      columns.map(() => '--:'),
    ),
    ...rows.map(({ name, place, cells }) => line(cell(name), cell(place), cells)),
  ];
  return [title && `**${title}**`, table.join('\n'), omitted && `… and ${omitted} more`]
    .filter(Boolean)
    .join('\n\n');
}

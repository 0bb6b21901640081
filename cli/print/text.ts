import { escapeControls } from '../../runtime/core/text.js';
import { formatResults } from '../../runtime/summary/format.js';
import type { ReportOptions } from '../../runtime/summary/select.js';
import type { Results } from '../results.js';
import { caveatsOf } from './caveats.js';
import { runTables, type Table } from './table.js';

export function toText(
  results: Results,
  options: ReportOptions,
  stream: NodeJS.WriteStream,
): string {
  const width = stream.columns || Number(process.env.COLUMNS) || Infinity;
  const color = !!stream.isTTY && stream.hasColors();
  return [
    formatResults(results, options, { width, color }),
    ...runTables(results).map(drawTable),
    caveatsOf(results, escapeControls).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The name comes last, so text of any width leaves the numbers aligned. */
function drawTable({ title, columns, rows, omitted }: Table): string {
  const all = [{ name: 'name', place: '', cells: columns }, ...rows];
  const widths = columns.map((_, at) => Math.max(...all.map(({ cells }) => cells[at]!.length)));
  const lines = all.map(({ name, place, cells }) =>
    [...cells.map((cell, at) => cell.padStart(widths[at]!)), name, place].join('  '),
  );
  const rest = omitted ? [`… and ${omitted} more`] : [];
  return [`${title}:`, ...lines.map((line) => escapeControls(line).trimEnd()), ...rest].join('\n');
}

import { escapeControls } from '../../runtime/core/text.js';
import { formatResults } from '../../runtime/summary/format.js';
import { selectRows, type ReportOptions } from '../../runtime/summary/select.js';
import type { Results } from '../results.js';
import { caveatsOf } from './caveats.js';
import { runTables, summaryTable, type Table } from './table.js';

export function toMarkdown(results: Results, options: ReportOptions): string {
  return [
    ...(options.tree ? [drawTree(results, options)] : drawSummary(results, options)),
    ...runTables(results).map(drawTable),
    ...caveatsOf(results, code),
  ].join('\n\n');
}

function drawTree(results: Results, options: ReportOptions): string {
  const text = formatResults(results, options, { width: Infinity, color: false });
  const fence = fenceFor(text, 3);
  return `${fence}text\n${text}\n${fence}`;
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

function drawTable({ title, columns, rows, omitted }: Table): string {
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

/** Renderers disagree on a backslash before an escaped bar, so it is spelled out. */
function cell(text: string): string {
  return text && code(text.replace(/\\(?=\|)/g, '\\u005c')).replaceAll('|', '\\|');
}

/** As code, a name makes no link, tag or mention. */
function code(text: string): string {
  const fence = fenceFor(text, 1);
  const gap = fence.length > 1 ? ' ' : '';
  return fence + gap + escapeControls(text) + gap + fence;
}

function fenceFor(text: string, least: number): string {
  const runs: string[] = text.match(/`+/g) ?? [];
  return '`'.repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), least));
}

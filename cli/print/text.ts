import { escapeControls } from '../../runtime/core/text.js';
import { formatResults } from '../../runtime/summary/format.js';
import { label, note, type Style } from '../../runtime/summary/layout.js';
import type { ReportOptions } from '../../runtime/summary/select.js';
import type { Results } from '../results.js';
import { caveatsOf, remediesFor } from './caveats.js';
import { runTables, type Table } from './table.js';

const LEAST_NAME_WIDTH = 16;

export function styleOf(stream: NodeJS.WriteStream): Style {
  return {
    width: stream.columns || Number(process.env.COLUMNS) || Infinity,
    color: !!stream.isTTY && stream.hasColors(),
  };
}

/** Breaks long lines between words, and keeps their indent. */
export function wrap(text: string, { width }: Style): string {
  return text.replace(
    /^( *)(.+)$/gm,
    (_, indent: string, words: string) =>
      indent + note(words, { width: width - indent.length, color: false }).join(`\n${indent}`),
  );
}

export function toText(
  results: Results,
  options: ReportOptions,
  stream: NodeJS.WriteStream,
): string {
  return [
    formatResults(results, options, styleOf(stream), remediesFor(results)),
    ...runTables(results).map((table) => drawTable(table, styleOf(stream))),
    wrap(caveatsOf(results, escapeControls).join('\n'), styleOf(stream)),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The name comes last, so text of any width leaves the numbers aligned. */
export function drawTable({ title, columns, rows, omitted }: Table, style: Style): string {
  const all = [{ name: 'name', place: '', cells: columns }, ...rows];
  const widths = columns.map((_, at) => Math.max(...all.map(({ cells }) => cells[at]!.length)));
  const lines = all.map(({ name, place, cells }) => {
    const figures = cells.map((cell, at) => `${cell.padStart(widths[at]!)}  `).join('');
    const line = { depth: 0, name: escapeControls(name), place: escapeControls(place) };
    return figures + label(line, Math.max(style.width - figures.length, LEAST_NAME_WIDTH), style);
  });
  const rest = omitted ? [`… and ${omitted} more`] : [];
  return [`${title}:`, ...lines, ...rest].join('\n');
}

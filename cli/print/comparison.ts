// A comparison in each of the three formats.
import { escapeControls } from '../../runtime/core/text.js';
import { fails, regressionsIn, type Comparison, type Gate } from '../compare/model.js';
import { describeSides, notesOn, verdictOf } from './comparison-notes.js';
import { comparisonTables } from './comparison-tables.js';
import type { PrintFlags } from './flags.js';
import { printable } from './json.js';
import { drawTable as markdownTable } from './markdown.js';
import { code } from './markdown-text.js';
import { drawTable as textTable, styleOf, wrap } from './text.js';

/** Rises when a field goes or changes its meaning. docs/compare.md lists the fields. */
const JSON_VERSION = 1;

/** Rows in a table, and characters in a name. With the second, GitHub's 65,536 for a comment hold. */
const MAX_ROWS = { text: 50, markdown: 20 };
const MAX_NAME_LENGTH = 80;

export function formatComparison(
  stream: NodeJS.WriteStream,
  comparison: Comparison,
  format: PrintFlags['format'],
  gate: Gate | undefined,
): string {
  if (format === 'markdown') return toMarkdown(comparison, gate);
  if (format === 'text') return toText(comparison, gate, stream);
  const failed = fails(comparison, gate);
  return printable({
    version: JSON_VERSION,
    failed,
    regressions: regressionsIn(comparison),
    ...comparison,
  });
}

function toText(
  comparison: Comparison,
  gate: Gate | undefined,
  stream: NodeJS.WriteStream,
): string {
  const style = styleOf(stream);
  return [
    wrap(describeSides(comparison, escapeControls), style),
    ...comparisonTables(comparison, MAX_ROWS.text).map((table) => textTable(table, style)),
    ...[...notesOn(comparison, escapeControls), verdictOf(comparison, gate)].map((text) =>
      wrap(text, style),
    ),
  ].join('\n\n');
}

function toMarkdown(comparison: Comparison, gate: Gate | undefined): string {
  const quote = (text: string) => code(shorten(text, 'start'));
  const tables = comparisonTables(comparison, MAX_ROWS.markdown).map((table) => ({
    ...table,
    rows: table.rows.map((row) => ({
      ...row,
      name: shorten(row.name, 'end'),
      place: shorten(row.place, 'start'),
    })),
  }));
  return [
    `**tracemark: ${verdictOf(comparison, gate)}**`,
    describeSides(comparison, quote),
    ...tables.map(markdownTable),
    ...notesOn(comparison, quote),
  ].join('\n\n');
}

function shorten(text: string, cut: 'start' | 'end'): string {
  const characters = [...escapeControls(text)];
  if (characters.length <= MAX_NAME_LENGTH) return text;
  return cut === 'end'
    ? `${characters.slice(0, MAX_NAME_LENGTH).join('')}…`
    : `…${characters.slice(-MAX_NAME_LENGTH).join('')}`;
}

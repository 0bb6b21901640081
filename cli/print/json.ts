import { escapeControls } from '../../runtime/core/text.js';
import { selectRows, type ReportOptions } from '../../runtime/summary/select.js';
import type { Results } from '../results.js';

/** Rises when a field goes or changes its meaning. docs/command.md lists the fields. */
const JSON_VERSION = 1;

export function toJson(results: Results, options: ReportOptions, extras: object): string {
  const { basis, spans, dropped, requests, unfinished, incomplete } = results;
  const { shown: rows } = selectRows(results.rows, options);
  const printed = {
    version: JSON_VERSION,
    basis,
    spans,
    dropped,
    rows,
    omitted: results.rows.length - rows.length,
    tree: options.tree ? results.tree : undefined,
    requests,
    unfinished,
    incomplete,
    ...extras,
  };
  return printable(printed);
}

export function printable(value: object): string {
  // JSON leaves some controls as they are, and reads them the same when they are escaped.
  return JSON.stringify(value, null, 2).replace(/[^\n -~]+/g, escapeControls);
}

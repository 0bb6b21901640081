import { inBrowser } from '../core/browser.js';
import { checkOptions, type Rule } from '../core/check-options.js';
import { nodeProcess } from '../core/host.js';
import { formatResults } from './format.js';
import type { Style } from './layout.js';
import type { ReportOptions } from './select.js';
import { summary } from './summary.js';
import { callTree } from './tree.js';

export type { ReportOptions };

/** What a browser's console shows on a laptop without wrapping. */
const CONSOLE_WIDTH = 120;

const RULES: Record<string, Rule> = {
  top: [
    'a whole number, 0 or more',
    (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
  ],
  min: ['a number of milliseconds', (value) => typeof value === 'number' && value >= 0],
  filter: [
    'a string or a RegExp',
    (value) => typeof value === 'string' || Symbol.search in Object(value),
  ],
};

/** Prints the summary as a table, slowest first. */
export function report(options?: ReportOptions): void {
  // As a listener, it is given an event or an exit code.
  const { top, min, filter, tree } = Object(options) as ReportOptions;
  checkOptions('report', { top, min, filter }, RULES);
  const results = { rows: summary(), tree: callTree() };
  console.log('%s', formatResults(results, { top, min, filter, tree }, consoleStyle()));
}

function consoleStyle(): Style {
  if (inBrowser()) return { width: CONSOLE_WIDTH, color: false };
  const { stdout, env } = nodeProcess() ?? {};
  return {
    width: stdout?.columns || Number(env?.COLUMNS) || Infinity,
    color: !!stdout?.isTTY && !env?.NO_COLOR && env?.TERM !== 'dumb',
  };
}

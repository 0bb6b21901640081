import type { BudgetVerdict } from '../budget/check.js';
import type { Results } from '../results.js';
import { budgetAsMarkdown, budgetAsText } from './budget.js';
import type { PrintFlags } from './flags.js';
import { toJson } from './json.js';
import { toMarkdown } from './markdown.js';
import { styleOf, toText, wrap } from './text.js';

export interface Extras {
  budget?: BudgetVerdict;
  /** Under `--runs`: the files, and the one that the results are of. */
  runs?: { files: string[]; shown: string };
}

export function formatFor(
  stream: NodeJS.WriteStream,
  results: Results,
  flags: PrintFlags,
  extras: Extras = {},
): string {
  if (flags.format === 'json') return toJson(results, flags, extras);
  const table =
    flags.format === 'text' ? toText(results, flags, stream) : toMarkdown(results, flags);
  return extras.budget ? `${table}\n\n${formatBudget(stream, extras.budget, flags)}` : table;
}

export function formatBudget(
  stream: NodeJS.WriteStream,
  verdict: BudgetVerdict,
  { format }: PrintFlags,
): string {
  return format === 'markdown'
    ? budgetAsMarkdown(verdict)
    : wrap(budgetAsText(verdict), styleOf(stream));
}

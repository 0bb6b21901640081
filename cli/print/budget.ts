import { escapeControls } from '../../runtime/core/text.js';
import { formatFailures } from '../../runtime/testing/budget.js';
import type { BudgetVerdict } from '../budget/check.js';
import { code, fenced } from './markdown-text.js';

const MAX_IN_MARKDOWN = 20_000;

function holds({ file, runs, exact }: BudgetVerdict, quote: (text: string) => string): string {
  const scope =
    runs > 1
      ? `: counts in all ${runs} runs, and times in most of them`
      : exact
        ? ''
        : ', for the calls that have a span in this file';
  return `budget ${quote(file)} holds${scope}.`;
}

export function budgetAsText(verdict: BudgetVerdict): string {
  if (verdict.passed) return `tracemark: the ${holds(verdict, escapeControls)}`;
  return `${formatFailures(verdict.failures)}\n\n  The limits are in ${escapeControls(verdict.file)}.`;
}

export function budgetAsMarkdown(verdict: BudgetVerdict): string {
  if (verdict.passed) return `The ${holds(verdict, code)}`;
  let room = MAX_IN_MARKDOWN;
  const shown = verdict.failures.filter(({ message }) => (room -= message.length) >= 0);
  const omitted = verdict.failures.length - shown.length;
  return [
    `**The budget ${code(verdict.file)} failed.**`,
    shown.length && fenced(shown.map(({ message }) => message).join('\n\n')),
    omitted && `… and ${omitted} more`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

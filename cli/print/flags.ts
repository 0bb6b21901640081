import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ReportOptions } from '../../runtime/summary/select.js';

export interface PrintFlags extends ReportOptions {
  format: 'text' | 'json' | 'markdown';
  budget?: string;
}

export function addPrintFlags(command: Command): Command {
  return command
    .option('--top <n>', 'show only the largest rows', toCount)
    .option('--min <ms>', 'show only rows whose total is at least this', toMilliseconds)
    .option('--filter <text>', 'show only names or files that hold this, or match /this/', toFilter)
    .option('--tree', 'show who called whom')
    .option('--budget <file>', 'fail if the limits in this JSON file are broken')
    .addOption(formatOption());
}

export function formatOption(): Option {
  return new Option('--format <format>', 'how to print')
    .choices(['text', 'json', 'markdown'])
    .default('text');
}

function toCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 1 or more.');
}

function toMilliseconds(text: string): number {
  const number = /^(\d+\.?\d*|\.\d+)(ms)?$/.exec(text)?.[1];
  if (number) return Number(number);
  throw new InvalidArgumentError('It must be a number of milliseconds, such as 0.5.');
}

/** Few flags are allowed, so that a path such as /src/db is text. */
function toFilter(text: string): string | RegExp {
  const [, pattern, flags] = /^\/(.+)\/(i?)$/.exec(text) ?? [];
  try {
    return pattern ? new RegExp(pattern, flags) : text;
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}

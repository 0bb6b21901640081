import type { Command } from 'commander';
import { judge } from './budget/check.js';
import { readBudget } from './budget/file.js';
import { DEFAULT_OUT_FILE } from './launch/out-file.js';
import { addPrintFlags, type PrintFlags } from './print/flags.js';
import { formatFor } from './print/format.js';
import { readTrace } from './read/trace.js';
import { FAILED } from './refusal.js';

export function addReport(program: Command): void {
  const command = program
    .command('report')
    .description('print a saved trace')
    .argument(
      '[file]',
      'a file of `run` or record(), or a DevTools recording; it may be gzipped',
      DEFAULT_OUT_FILE,
    );
  addPrintFlags(command).action(async (file: string, flags: PrintFlags) => {
    const limits = flags.budget === undefined ? undefined : await readBudget(flags.budget);
    const results = await readTrace(file);
    const budget = limits && judge(limits, [results]);
    if (budget?.passed === false) process.exitCode = FAILED;
    process.stdout.write(`${formatFor(process.stdout, results, flags, { budget })}\n`);
  });
}

import type { Command } from 'commander';
import { DEFAULT_OUT_FILE } from './launch/out-file.js';
import { addPrintFlags, type PrintFlags } from './print/flags.js';
import { formatFor } from './print/format.js';
import { readTrace } from './read/trace.js';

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
    process.stdout.write(`${formatFor(process.stdout, await readTrace(file), flags)}\n`);
  });
}

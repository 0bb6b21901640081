import { Option, type Command } from 'commander';
import { compareSides } from './compare/comparison.js';
import { fails, type Gate } from './compare/model.js';
import { formatComparison } from './print/comparison.js';
import { formatOption, type PrintFlags } from './print/flags.js';
import { readSide, type Side } from './read/folder.js';
import { FAILED, Refusal } from './refusal.js';
import { isEmpty } from './results.js';

interface CompareFlags extends Pick<PrintFlags, 'format'> {
  failOn?: Gate;
}

export function addCompare(program: Command): void {
  program
    .command('compare')
    .description('tell what has changed between two traces, or two folders of `run --runs`')
    .argument('<before>', 'a trace file, or a folder of them')
    .argument('<after>', 'the same, after the change')
    .addOption(
      new Option(
        '--fail-on <what>',
        'end in status 1 if a count rose, or with `time` also if code is slower',
      ).choices(['count', 'time']),
    )
    .addOption(formatOption())
    .action(async (before: string, after: string, { format, failOn }: CompareFlags) => {
      const comparison = compareSides([await readWithCalls(before), await readWithCalls(after)]);
      if (fails(comparison, failOn)) process.exitCode = FAILED;
      process.stdout.write(`${formatComparison(process.stdout, comparison, format, failOn)}\n`);
      if (failOn && !comparison.matched && !process.exitCode) {
        throw new Refusal('--fail-on has nothing to check, as no site is on both sides.');
      }
    });
}

/** A side on which tracing was off would pass any gate. */
async function readWithCalls(path: string): Promise<Side> {
  const side = await readSide(path);
  if (!side.runs.every(isEmpty)) return side;
  throw new Refusal(
    `Cannot compare ${path}: it holds no calls. Record it again while traced code runs.`,
  );
}

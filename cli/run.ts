import { realpathSync, statSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { escapeControls } from '../runtime/core/text.js';
import { judge } from './budget/check.js';
import { readBudget, type BudgetFile } from './budget/file.js';
import { checkOutFile, DEFAULT_OUT_FILE, writeOutFile } from './launch/out-file.js';
import { toPluginOptions, type PluginFlags } from './launch/plugin-options.js';
import { toProgram } from './launch/program.js';
import { splitArguments } from './launch/split-arguments.js';
import { endAs, type Ending } from './launch/supervisor.js';
import { traceProgram } from './launch/trace-program.js';
import { addPrintFlags, type PrintFlags } from './print/flags.js';
import { formatBudget, formatFor, type Extras } from './print/format.js';
import { likelyCause, noSpans, whereToLook } from './print/run-notes.js';
import { styleOf, wrap } from './print/text.js';
import { FAILED, Refusal, REFUSED } from './refusal.js';
import { isEmpty, resultsOf, type Results } from './results.js';
import { whereRunsAre, whyStopped } from './series/notes.js';
import { medianRun, repeat, toRuns, type Job } from './series/repeat.js';
import { DEFAULT_RUNS_FOLDER, RunsFolder } from './series/runs-folder.js';

interface RunFlags extends PrintFlags, PluginFlags {
  out?: string;
  runs?: number;
  append?: boolean;
}

const another = (glob: string, earlier: string[] = []) => [...earlier, glob];

/** Gives the arguments that are left for the parser, without those of the traced program. */
export function addRun(program: Command, args: string[]): string[] {
  const command = program
    .command('run')
    .description('trace a Node program, print its table and write a trace file')
    .usage('[options] app.js [args]\n       tracemark run [options] -- command [args]')
    .addOption(
      new Option('--auto [which]', 'also trace functions that have no annotation')
        .choices(['named', 'all', 'components', 'off'])
        .preset('named'),
    )
    .option('--include <glob>', 'trace only these files; may be repeated', another)
    .option('--exclude <glob>', 'leave these files alone; may be repeated', another)
    .addOption(
      new Option('--throttle [on]', 'time only a sample of the calls of tiny, hot functions')
        .choices(['true', 'false'])
        .preset('true'),
    )
    .option('--no-throttle', 'time every call')
    .option(
      '--out <path>',
      `the trace file (default: ${DEFAULT_OUT_FILE}), or with --runs their folder (default: ${DEFAULT_RUNS_FOLDER})`,
    )
    .option('--runs <n>', 'run it this many times, for `compare`', toRuns)
    .option('--append', 'with --runs, add to the runs that the folder holds');
  addPrintFlags(command);
  if (args[0] !== 'run') return args;
  const { flags, words, isCommand } = splitArguments(args.slice(1), command.options);
  command.action((parsed: RunFlags) => run(words, isCommand, parsed));
  return ['run', ...flags];
}

async function run(words: string[], isCommand: boolean, flags: RunFlags): Promise<void> {
  if (flags.append && !flags.runs)
    throw new Refusal('--append adds to a folder of runs, so it needs --runs.');
  // A budget that went to the program would check nothing, and pass.
  const stray = words.find((word) => /^--(budget|runs)(=|$)/.test(word))?.split('=')[0];
  if (stray && flags.format !== 'json' && !Object.hasOwn(flags, stray.slice(2)))
    await print('', [
      `tracemark: ${stray} comes after the program, so the program gets it. For tracemark, put it first.`,
    ]);
  const job = { options: toPluginOptions(flags), program: toProgram(words, isCommand), words };
  const budget = flags.budget === undefined ? undefined : await readBudget(flags.budget);
  const ending = await (flags.runs
    ? runSeries(job, flags.runs, flags, budget)
    : runOnce(job, flags, budget));
  if (ending !== 0) endAs(ending);
}

function runOnce(job: Job, flags: RunFlags, limits?: BudgetFile): Promise<Ending> {
  const { out: given = DEFAULT_OUT_FILE } = flags;
  const out = checkOutFile(given);
  if (limits && statSync(limits.file).isFile() && realpathSync(limits.file) === out) {
    throw new Refusal(`Cannot write --out ${given}: it is the budget. Name another file.`);
  }
  return traceProgram(job.program, job.options, async ({ file, sawNode, ending }) => {
    const results = resultsOf(file);
    const whyEmpty = isEmpty(results) ? likelyCause({ ...job, sawNode, ending }) : undefined;
    const budget = limits && judge(limits, [results], whyEmpty);
    if (budget?.passed === false) process.exitCode = FAILED;
    let notes = whyEmpty ? [noSpans(whyEmpty)] : whereToLook(given, !!flags.tree, job.options);
    try {
      writeOutFile(out, file);
      if (flags.format === 'json') notes = [];
    } catch (error) {
      notes = [...(whyEmpty ? notes : []), `tracemark: ${(error as Error).message}`];
      process.exitCode = REFUSED;
    }
    await print(tables(results, flags, { budget }), notes);
  });
}

async function runSeries(
  job: Job,
  count: number,
  flags: RunFlags,
  limits?: BudgetFile,
): Promise<Ending> {
  const folder = await RunsFolder.open(flags.out ?? DEFAULT_RUNS_FOLDER, !!flags.append);
  const isJson = flags.format === 'json';
  const series = await repeat(job, folder, {
    count,
    showsProgress: !isJson || !!process.stderr.isTTY,
  });
  if (series.ending) {
    await print('', whyStopped(series, count, folder, !!limits));
    return series.ending;
  }
  const typical = medianRun(series);
  const budget =
    limits &&
    judge(
      limits,
      series.runs.map(({ results }) => results),
      series.whyEmpty,
    );
  if (budget?.passed === false) process.exitCode = FAILED;
  const runs = { files: series.runs.map(({ file }) => file), shown: typical.file };
  await print(
    tables(typical.results, flags, { budget, runs }),
    isJson ? [] : whereRunsAre(series, typical.file, folder),
  );
  return 0;
}

/** With no spans there is no table, and the notes say why. */
function tables(results: Results, flags: RunFlags, extras: Extras): string {
  if (!isEmpty(results) || flags.format === 'json')
    return formatFor(process.stderr, results, flags, extras);
  return extras.budget ? formatBudget(process.stderr, extras.budget, flags) : '';
}

/** Waits, as the command may then end by a signal. */
async function print(body: string, notes: string[]): Promise<void> {
  const text = [body, wrap(notes.map(escapeControls).join('\n'), styleOf(process.stderr))]
    .filter(Boolean)
    .join('\n\n');
  await new Promise((resolve) => process.stderr.write(`\n${text}\n`, resolve));
}

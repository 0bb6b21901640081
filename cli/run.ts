import { Option, type Command } from 'commander';
import { escapeControls } from '../runtime/core/text.js';
import { checkOutFile, DEFAULT_OUT_FILE, writeOutFile } from './launch/out-file.js';
import { toPluginOptions, type PluginFlags } from './launch/plugin-options.js';
import { toProgram } from './launch/program.js';
import { splitArguments } from './launch/split-arguments.js';
import { endAs } from './launch/supervisor.js';
import { traceProgram } from './launch/trace-program.js';
import { addPrintFlags, type PrintFlags } from './print/flags.js';
import { formatFor } from './print/format.js';
import { whereToLook, whyNoSpans } from './print/run-notes.js';
import { REFUSED } from './refusal.js';
import { resultsOf } from './results.js';

interface RunFlags extends PrintFlags, PluginFlags {
  out: string;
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
    .option('--out <path>', 'the trace file', DEFAULT_OUT_FILE);
  addPrintFlags(command);
  if (args[0] !== 'run') return args;
  const { flags, words, isCommand } = splitArguments(args.slice(1), command.options);
  command.action((parsed: RunFlags) => run(words, isCommand, parsed));
  return ['run', ...flags];
}

async function run(words: string[], isCommand: boolean, flags: RunFlags): Promise<void> {
  const options = toPluginOptions(flags);
  const program = toProgram(words, isCommand);
  const out = checkOutFile(flags.out);
  const ending = await traceProgram(program, options, async ({ file, sawNode, ending }) => {
    const results = resultsOf(file);
    const isEmpty = [results.rows, results.unfinished, results.incomplete].every(
      (list) => !list.length,
    );
    const blocks =
      isEmpty && flags.format !== 'json' ? [] : [formatFor(process.stderr, results, flags)];
    const notes = isEmpty ? [whyNoSpans({ sawNode, options, words, ending })] : [];
    try {
      writeOutFile(out, file);
      if (!isEmpty) notes.push(...whereToLook(flags.out, !!flags.tree, options));
      if (flags.format === 'json') notes.length = 0;
    } catch (error) {
      notes.push(`tracemark: ${(error as Error).message}`);
      process.exitCode = REFUSED;
    }
    if (notes.length) blocks.push(notes.map(escapeControls).join('\n'));
    await new Promise((resolve) => process.stderr.write(`\n${blocks.join('\n\n')}\n`, resolve));
  });
  if (ending !== 0) endAs(ending);
}

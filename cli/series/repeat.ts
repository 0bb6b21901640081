// Runs a program again and again, until it fails or the user has had enough.
import { InvalidArgumentError } from 'commander';
import type { PluginOptions } from '../../plugin-babel/options.js';
import { SERIES_VARIABLE, SIGNALS } from '../agent/protocol.js';
import type { Program } from '../launch/program.js';
import type { Ending } from '../launch/supervisor.js';
import { traceProgram } from '../launch/trace-program.js';
import { likelyCause } from '../print/run-notes.js';
import { isEmpty, resultsOf, type Results } from '../results.js';
import type { RunsFolder } from './runs-folder.js';
import { timeYardstick } from './yardstick.js';

const MAX_RUNS = 1000;

export interface Job {
  program: Program;
  options: PluginOptions;
  /** The program as the user typed it. */
  words: string[];
}

export interface Series {
  /** The runs that ended well. */
  runs: { file: string; results: Results }[];
  /** How the command is to end. */
  ending: Ending;
  /** A signal to the command ended it, and no fault of the program. */
  wasInterrupted?: boolean;
  /** Where the run that failed or was interrupted was put, if it had any spans. */
  setAside?: string;
  /** Why a run had no spans. */
  whyEmpty?: string;
}

export function toRuns(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_RUNS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_RUNS}.`);
}

export async function repeat(
  job: Job,
  folder: RunsFolder,
  { count, showsProgress }: { count: number; showsProgress: boolean },
): Promise<Series> {
  const series: Series = { runs: [], ending: 0 };
  // A program may answer Ctrl-C with status 0, and one may come between two runs.
  let interruption: NodeJS.Signals | undefined;
  const onSignal = (signal: NodeJS.Signals) => (interruption ??= signal);
  const stopSignals = SIGNALS.filter((signal) => signal !== 'SIGUSR2');
  for (const signal of stopSignals) process.on(signal, onSignal);
  const program = { ...job.program, env: { [SERIES_VARIABLE]: '1' } };
  const start = performance.now();
  try {
    for (let done = 0; done < count && !series.ending; done++) {
      if (showsProgress) process.stderr.write(progress(done, count, performance.now() - start));
      const [began, yardstickBefore] = [Date.now(), timeYardstick()];
      await traceProgram(program, job.options, async ({ file, ending, sawNode }) => {
        file.metadata.series = { began, yardstick: (yardstickBefore + timeYardstick()) / 2 };
        const results = resultsOf(file);
        series.ending = ending || interruption || 0;
        if (!series.ending) series.runs.push({ file: folder.add(file), results });
        else if (!isEmpty(results)) series.setAside = folder.setAside(file);
        if (isEmpty(results)) series.whyEmpty ??= likelyCause({ ...job, sawNode, ending });
      });
      series.ending ||= interruption ?? 0;
    }
    return { ...series, wasInterrupted: !!interruption };
  } finally {
    for (const signal of stopSignals) process.off(signal, onSignal);
  }
}

/** By traced time. */
export function medianRun({ runs }: Series): Series['runs'][number] {
  const timeOf = ({ rows }: Results) => rows.reduce((sum, { self }) => sum + self, 0);
  return [...runs].sort((a, b) => timeOf(a.results) - timeOf(b.results))[(runs.length - 1) >> 1]!;
}

/** A line of its own for each run, as the program's output comes between them. */
function progress(done: number, count: number, elapsed: number): string {
  const seconds = Math.ceil(((elapsed / done) * (count - done)) / 1000);
  const left = seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
  return `tracemark: run ${done + 1} of ${count}${done ? `, about ${left} left` : ''}\n`;
}

// What `run --runs` says at its end.
import { fstatSync } from 'node:fs';
import { noSpans, typed } from '../print/run-notes.js';
import type { Series } from './repeat.js';
import type { RunsFolder } from './runs-folder.js';

const runsOf = (count: number) => `${count} ${count === 1 ? 'run' : 'runs'}`;

export function whereRunsAre(
  { runs, whyEmpty }: Series,
  shown: string,
  { folder, movedTo }: RunsFolder,
): string[] {
  const isOfMany = runs.length > 1;
  return [
    whyEmpty && noSpans(whyEmpty),
    `Wrote ${runsOf(runs.length)} to ${folder}.${isOfMany && !whyEmpty ? ` The table is of the median one, ${shown}.` : ''}`,
    moved(movedTo),
    isOfMany &&
      fstatSync(0).isFile() &&
      "The runs shared one stdin, so the first may have read it all. To give each the file: -- sh -c 'node app.js < input'",
    !whyEmpty && `To compare with another folder: npx tracemark compare BEFORE ${typed(folder)}`,
  ].filter((line) => typeof line === 'string');
}

export function whyStopped(
  series: Series,
  count: number,
  { folder, movedTo }: RunsFolder,
  hasBudget: boolean,
): string[] {
  const { runs, ending, setAside, wasInterrupted } = series;
  const how = typeof ending === 'number' ? `status ${ending}` : ending;
  const left = count - runs.length;
  return [
    wasInterrupted
      ? `tracemark: Interrupted after ${runs.length} of ${runsOf(count)}.`
      : `tracemark: Run ${runs.length + 1} of ${count} ended with ${how}, so no more were made.`,
    setAside && `The trace of the last is ${setAside}, where \`compare\` does not look.`,
    runs.length
      ? `Wrote ${runsOf(runs.length)} to ${folder}.${left ? ` To add the rest, pass --runs ${left} --append.` : ''}`
      : `No run was added to ${folder}, and any that it holds are older.`,
    moved(movedTo),
    hasBudget && 'The budget was not checked.',
  ].filter((line) => typeof line === 'string');
}

function moved(target: string | undefined): string | undefined {
  return target && `The runs that it held are now in ${target}. --append would have added to them.`;
}

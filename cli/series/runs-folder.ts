// The folder of `run --runs`. Nothing in it is ever deleted or overwritten.
import fs from 'node:fs';
import path from 'node:path';
import { writeOutFile } from '../launch/out-file.js';
import { candidatesIn } from '../read/folder.js';
import { readTrace } from '../read/trace.js';
import { causeOf, NoTrace, Refusal } from '../refusal.js';
import type { RunFile } from '../results.js';

export const DEFAULT_RUNS_FOLDER = 'tracemark-runs';

const RUN_NAME = /^run-(\d{3,9})\.json$/;

export class RunsFolder {
  /** The subfolder that the runs of an earlier command went to. */
  movedTo: string | undefined;
  private last: number;

  private constructor(
    readonly folder: string,
    private readonly toMove: string[],
  ) {
    const staying = fs.readdirSync(folder).filter((name) => !toMove.includes(name));
    this.last = staying.reduce((most, name) => Math.max(most, numberOf(name)), 0);
  }

  /** Refuses now what could not be written later, or would be compared as if it were a new run. */
  static async open(folder: string, append: boolean): Promise<RunsFolder> {
    const refuse = (cause: string) => new Refusal(`Cannot write --out ${folder}: ${cause}.`);
    try {
      if (!folder) throw refuse('it names no folder');
      if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
        throw refuse('it is a file, and --runs needs a folder');
      }
      fs.mkdirSync(folder, { recursive: true });
      fs.rmdirSync(fs.mkdtempSync(path.join(folder, '.tracemark-')));
      const earlier: string[] = [];
      for (const name of append ? [] : candidatesIn(folder).names) {
        if (!(await isTrace(path.join(folder, name)))) continue;
        if (numberOf(name)) earlier.push(name);
        else {
          throw refuse(
            `it holds ${name}, which \`compare\` would take for one of the runs. Name another folder, move that file, or pass --append`,
          );
        }
      }
      return new RunsFolder(folder, earlier);
    } catch (error) {
      throw error instanceof Refusal ? error : refuse(causeOf(error));
    }
  }

  /** The earlier runs make way only now, so a program that fails at once leaves them in place. */
  add(trace: RunFile): string {
    if (this.toMove.length) this.moveEarlierRuns();
    const file = path.join(this.folder, nameOf(++this.last));
    if (fs.existsSync(file)) {
      throw new Refusal(
        `Cannot write ${file}: something else has made it meanwhile. Give each command a folder of its own.`,
      );
    }
    writeOutFile(file, trace);
    return file;
  }

  /** A run that failed or was interrupted goes where `compare` does not look. */
  setAside(trace: RunFile): string {
    const file = firstFree((number) => path.join(this.folder, 'stopped', nameOf(number)));
    writeOutFile(file, trace);
    return file;
  }

  private moveEarlierRuns(): void {
    const target = firstFree((number) => path.join(this.folder, `earlier-${number}`));
    try {
      // The program may have cleared the folder, as builds do.
      for (const name of this.toMove.splice(0)) {
        if (!fs.existsSync(path.join(this.folder, name))) continue;
        fs.mkdirSync((this.movedTo = target), { recursive: true });
        fs.renameSync(path.join(this.folder, name), path.join(target, name));
      }
    } catch (error) {
      throw new Refusal(`Cannot move the earlier runs to ${target}: ${causeOf(error)}.`);
    }
  }
}

const nameOf = (number: number) => `run-${String(number).padStart(3, '0')}.json`;
const numberOf = (name: string) => Number(RUN_NAME.exec(name)?.[1] ?? 0);

function firstFree(pathOf: (number: number) => string): string {
  let number = 1;
  while (fs.existsSync(pathOf(number))) number++;
  return pathOf(number);
}

/** A damaged trace is one too. */
function isTrace(file: string): Promise<boolean> {
  return readTrace(file).then(
    () => true,
    (error: unknown) => !(error instanceof NoTrace),
  );
}

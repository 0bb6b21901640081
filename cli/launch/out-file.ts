import fs from 'node:fs';
import path from 'node:path';
import { causeOf, Refusal } from '../refusal.js';
import type { RunFile } from '../results.js';

export const DEFAULT_OUT_FILE = 'tracemark.json';

const EVENTS_PER_WRITE = 5000;

/** Refuses now what could not be written after the run. Gives the file that links lead to. */
export function checkOutFile(out: string): string {
  const refuse = (cause: string) => new Refusal(`Cannot write --out ${out}: ${cause}.`);
  if (!path.basename(out) || out.endsWith('/') || out.endsWith(path.sep)) {
    throw refuse('it names no file');
  }
  try {
    const found = fs.statSync(out, { throwIfNoEntry: false });
    if (found?.isDirectory()) throw refuse('it is a folder');
    if (found && !found.isFile()) throw refuse('it is not a regular file');
    const file = found ? fs.realpathSync(out) : path.resolve(out);
    if (found) fs.accessSync(file, fs.constants.W_OK);
    if (!fs.existsSync(path.dirname(file))) throw refuse('its folder does not exist');
    fs.writeFileSync(draftOf(file), '');
    fs.rmSync(draftOf(file));
    return file;
  } catch (error) {
    throw error instanceof Refusal ? error : refuse(causeOf(error));
  }
}

/** Writes beside the file and renames, so that it is there whole or not at all. */
export function writeOutFile(file: string, { traceEvents, metadata }: RunFile): void {
  const draft = draftOf(file);
  try {
    // The program may have cleared the folder, as builds do.
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(draft, '{"traceEvents":[');
    for (let from = 0; from < traceEvents.length; from += EVENTS_PER_WRITE) {
      const events = JSON.stringify(traceEvents.slice(from, from + EVENTS_PER_WRITE));
      fs.appendFileSync(draft, (from ? ',' : '') + events.slice(1, -1));
    }
    fs.appendFileSync(draft, `],"metadata":${JSON.stringify(metadata)}}\n`);
    fs.renameSync(draft, file);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    throw new Refusal(`Cannot write ${file}: ${causeOf(error)}.`);
  }
}

function draftOf(file: string): string {
  return path.join(path.dirname(file), `.tracemark-${process.pid}.tmp`);
}

// The runs of one side of a comparison: a trace file, or a folder of them.
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { causeOf, NoTrace, Refusal } from '../refusal.js';
import type { Results } from '../results.js';
import { readTrace } from './trace.js';

export type Run = Omit<Results, 'tree'>;

export interface Side {
  path: string;
  runs: Run[];
  /** The files in its folder that are no traces. */
  skipped: string[];
}

const TRACE_NAME = /\.(json|trace|gz)$/i;

/** The files that may be traces, and the others. Hidden files and subfolders are neither. */
export function candidatesIn(folder: string): { names: string[]; others: string[] } {
  const shown = readdirSync(folder)
    .filter((name) => !name.startsWith('.') && !kindOf(path.join(folder, name))?.isDirectory())
    .sort();
  // To read a pipe might take for ever. A broken link is kept, and fails with its cause.
  const mayBeTrace = (name: string) =>
    TRACE_NAME.test(name) && kindOf(path.join(folder, name))?.isFile() !== false;
  return { names: shown.filter(mayBeTrace), others: shown.filter((name) => !mayBeTrace(name)) };
}

function kindOf(file: string) {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

export async function readSide(given: string): Promise<Side> {
  if (!kindOf(given)?.isDirectory()) {
    return { path: given, runs: [await readTrace(given)], skipped: [] };
  }
  const { names, others: skipped } = list(given);
  const runs: Run[] = [];
  for (const name of names) {
    try {
      runs.push(await readTrace(path.join(given, name)));
    } catch (error) {
      // A damaged run is not passed over, as the verdict would rest on less than the user thinks.
      if (!(error instanceof NoTrace) || /^run-\d+\.json$/.test(name)) throw error;
      skipped.push(name);
    }
  }
  if (runs.length) return { path: given, runs, skipped: skipped.sort() };
  throw new Refusal(
    `Cannot read ${given}: it holds no trace file (.json, .trace or .gz). Fill it with \`tracemark run --runs 10 --out ${given} app.js\`.`,
  );
}

function list(folder: string) {
  try {
    return candidatesIn(folder);
  } catch (error) {
    throw new Refusal(`Cannot read ${folder}: ${causeOf(error)}.`);
  }
}

// What was compiled ahead: one line for each file, which is read while it is still being written.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Compile, Compiled } from '../compile.js';

interface Result {
  source: string;
  compiled?: Compiled;
}

/** JSON has no tab or line break of its own. */
export function lineOf(file: string, result: Result): string {
  return `${JSON.stringify(file)}\t${JSON.stringify(result)}\n`;
}

/** Leaves to `compile` each file that is not among the results with the same text. */
export function withResults(resultsFile: string, compile: Compile): Compile {
  const results = new Map<string, Buffer>();
  let offset = 0;

  function readOn(): void {
    const added = readFrom(resultsFile, offset);
    let start = 0;
    for (let end = added.indexOf('\n'); end >= 0; end = added.indexOf('\n', start)) {
      const tab = added.indexOf('\t', start);
      results.set(added.toString('utf8', start, tab), added.subarray(tab + 1, end));
      start = end + 1;
    }
    offset += start;
  }

  function take(file: string): Result | undefined {
    const key = JSON.stringify(file);
    try {
      if (!results.has(key)) readOn();
      const json = results.get(key);
      return json && (JSON.parse(json.toString()) as Result);
    } catch {
      // There are none, or they are damaged.
      return undefined;
    }
  }

  return (code, file, extras) => {
    const result = extras?.inputSourceMap || extras?.plugins?.length ? undefined : take(file);
    return result?.source === code ? result.compiled : compile(code, file, extras);
  };
}

function readFrom(file: string, offset: number): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const buffer = Buffer.allocUnsafe(Math.max(fstatSync(descriptor).size - offset, 0));
    return buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, offset));
  } finally {
    closeSync(descriptor);
  }
}

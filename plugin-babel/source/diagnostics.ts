import type { BabelFile } from '@babel/core';
import type { Source } from './source-text.js';
import { withoutControls } from './strings.js';

/** Babel reads the whole file again for each frame. Later errors get one line each. */
const MAX_CODE_FRAMES = 25;

/** Gathers a file's errors and warnings, so that all of them come at once. */
export class Diagnostics {
  private readonly found = new Map<string, { at: number; message: string }>();

  private readonly warnings: { at: number; message: string }[] = [];

  /** One annotation can fail in the same way for many functions; that is reported once. */
  report(at: number, message: string): void {
    this.found.set(`${at} ${message}`, { at, message });
  }

  /** For code that stays untraced but works, so the build goes on. */
  warn(at: number, message: string): void {
    this.warnings.push({ at, message });
  }

  /** Prints the warnings, and throws if there is an error. */
  emit(file: BabelFile, source: Source): void {
    const headlineOf = (at: number, message: string) => {
      const { line, column } = source.position(at);
      return `${withoutControls(source.file)}:${line}:${column}: ${message}`;
    };
    for (const { at, message } of this.warnings.sort((a, b) => a.at - b.at))
      console.warn(`tracemark: ${headlineOf(at, message)}`);
    if (!this.found.size) return;
    const printable = Object.create(file, {
      code: { value: withoutControls(file.code) },
    }) as Framer;
    const reports = [...this.found.values()]
      .sort((a, b) => a.at - b.at || (a.message < b.message ? -1 : 1))
      .map(({ at, message }, index) => {
        const { line, column } = source.position(at);
        const headline = headlineOf(at, message);
        if (index >= MAX_CODE_FRAMES) return headline;
        const start = { line, column: column - 1 };
        return `${printable.buildCodeFrameError({ loc: { start, end: start } }, headline).message}\n`;
      });
    const count = reports.length === 1 ? '1 error' : `${reports.length} errors`;
    throw new SyntaxError(`tracemark found ${count}.\n\n${reports.join('\n')}`);
  }
}

interface Framer {
  buildCodeFrameError(node: { loc: object }, message: string): Error;
}

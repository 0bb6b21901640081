// The entry of the bundle that holds our own Babel.
import { pathToFileURL } from 'node:url';
import * as babel from '@babel/core';
import { relativeName } from '../../plugin-babel/source/file-name.js';
import { withoutControls } from '../../plugin-babel/source/strings.js';
import { createCompiler, type ResolvedOptions } from '../compile.js';
import { keepLines, withInlineMap } from './compile/keep-lines.js';
import { linkAsCommonJs } from './compile/type-imports.js';

export { stripTypes } from './compile/strip-types.js';

export interface Traced {
  code?: string;
  /** Kept with the code, so that a start from the cache prints them too. */
  warnings: string[];
}

export interface Job {
  file: string;
  code: string;
  isAnnotated: boolean;
  /** Whether the result gets a source map. */
  isMapped: boolean;
  inputMap?: string;
}

export function traceFile(job: Job, options: ResolvedOptions): Traced {
  const { file, code, isAnnotated, isMapped, inputMap } = job;
  const warnings: string[] = [];
  const { warn } = console;
  console.warn = (line: string) => void warnings.push(line);
  try {
    const compiled = createCompiler(options, 'tracemark/register', () => babel)(code, file, {
      inputSourceMap: inputMap ? (JSON.parse(inputMap) as object) : undefined,
      plugins: [keepLines, linkAsCommonJs],
    });
    if (!compiled) return { warnings };
    if (!isMapped) return { code: compiled.code, warnings };
    // The source is on disk, and a copy in the map would only slow each start.
    const own = !inputMap && { sources: [pathToFileURL(file).href], sourcesContent: undefined };
    return { code: withInlineMap(compiled.code, { ...compiled.map, ...own }), warnings };
  } catch (thrown) {
    const error = thrown as Error & { code?: string };
    const isAboutAnnotations = error.name === 'SyntaxError' && error.code !== 'BABEL_PARSE_ERROR';
    if (isAnnotated || isAboutAnnotations) throw error;
    const reason = error.message.replace(`${file}: `, '').split('\n')[0]!.replace(/:$/, '');
    const line = `${relativeName(file, options.root)} runs untraced, as it could not be parsed: ${reason}`;
    return { warnings: [`tracemark: ${withoutControls(line)}`] };
  } finally {
    console.warn = warn;
  }
}

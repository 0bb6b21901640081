// Runs the Babel plugin alone over one file, for hosts that do the rest of the compiling.
import type * as Babel from '@babel/core';
import { createFileFilter, mayHoldWork } from '../plugin-babel/files.js';
import tracemark from '../plugin-babel/index.js';
import type { PluginOptions } from '../plugin-babel/options.js';
import { relativeName } from '../plugin-babel/source/file-name.js';
import { anySyntaxAlone } from './alone.js';
import { keepParenthesesOfCasts } from './casts.js';
import { anySyntax } from './syntax.js';

export type ResolvedOptions = PluginOptions & { enabled: boolean; root: string };

export interface Compiled {
  code: string;
  map: NonNullable<Babel.BabelFileResult['map']>;
}

export interface Extras {
  /** The map of an earlier step, which the result's map then leads back through. */
  inputSourceMap?: object;
  /** Babel plugins to run in the same pass, on files that hold work. */
  plugins?: unknown[];
}

/** Gives `undefined` for a file that stays as it is. */
export type Compile = (code: string, filename: string, extras?: Extras) => Compiled | undefined;

/** `loadBabel` is called for the first file that may hold work. */
export function createCompiler(
  options: ResolvedOptions,
  host: string,
  loadBabel: (root: string) => typeof Babel,
): Compile {
  const isWanted = createWorkFilter(options);
  let babel: typeof Babel | undefined;
  return (code, filename, { inputSourceMap, plugins = [] } = {}) => {
    if (!isWanted(code, filename)) return undefined;
    babel ??= loadBabel(options.root);
    const result = babel.transformSync(code, {
      filename,
      sourceFileName: filename,
      root: options.root,
      caller: { name: host },
      babelrc: false,
      configFile: false,
      browserslistConfigFile: false,
      sourceType: 'unambiguous',
      parserOpts: { sourceFilename: filename },
      generatorOpts: babel.version.startsWith('7.') ? { importAttributesKeyword: 'with' } : {},
      compact: false,
      sourceMaps: true,
      inputSourceMap: inputSourceMap ?? false,
      plugins: [
        plugins.length ? anySyntax : anySyntaxAlone,
        [tracemark, options],
        ...plugins,
        printIfChanged,
      ],
    } as Babel.TransformOptions)!;
    return isChanged(result) ? { code: result.code!, map: result.map! } : undefined;
  };
}

/** Whether a file is worth parsing. */
export function createWorkFilter(options: ResolvedOptions) {
  const isIncluded = createFileFilter(options);
  return (code: string, filename: string): boolean =>
    mayHoldWork(code, options) && isIncluded(relativeName(filename, options.root));
}

export function isChanged({ metadata }: { metadata?: object }): boolean {
  return !!metadata && 'tracemark' in metadata;
}

/** A production build only checks most annotated files. */
function printIfChanged(): Babel.PluginObj {
  return {
    visitor: {},
    post(file) {
      file.opts.code = isChanged(file);
      if (file.opts.code) keepParenthesesOfCasts(file.ast.program);
    },
  };
}

// Runs the Babel plugin alone over one file, for hosts that do the rest of the compiling.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Babel from '@babel/core';
import { createFileFilter, mayHoldWork } from '../plugin-babel/files.js';
import tracemark from '../plugin-babel/index.js';
import type { PluginOptions } from '../plugin-babel/options.js';
import { relativeName } from '../plugin-babel/source/file-name.js';
import { anySyntaxAlone } from './alone.js';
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

/** The user's own Babel, else the one inside Next.js. */
const BABEL_SOURCES = ['@babel/core', 'next/dist/compiled/babel/core'];

/** With `prefersNextBabel`, that comes first: it is one file, and so loads sooner. */
export function createCompiler(
  options: ResolvedOptions,
  host: string,
  prefersNextBabel = false,
): Compile {
  const isIncluded = createFileFilter(options);
  let babel: typeof Babel | undefined;
  return (code, filename, { inputSourceMap, plugins = [] } = {}) => {
    if (!mayHoldWork(code, options) || !isIncluded(relativeName(filename, options.root)))
      return undefined;
    babel ??= loadBabel(
      options.root,
      prefersNextBabel ? BABEL_SOURCES.toReversed() : BABEL_SOURCES,
    );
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

function isChanged({ metadata }: { metadata?: object }): boolean {
  return !!metadata && 'tracemark' in metadata;
}

/** A production build only checks most annotated files. */
function printIfChanged(): Babel.PluginObj {
  return { visitor: {}, post: (file) => void (file.opts.code = isChanged(file)) };
}

function loadBabel(root: string, sources: string[]): typeof Babel {
  const requirers = [
    createRequire(path.join(root, 'package.json')),
    createRequire(import.meta.url),
  ];
  let cause: unknown;
  for (const source of sources) {
    for (const require of requirers) {
      try {
        const babel = require(source) as typeof Babel;
        // Some other tool may have brought along a Babel that is too old.
        const [major = 0, minor = 0] = babel.version.split('.').map(Number);
        if (major > 7 || (major === 7 && minor >= 22)) return babel;
      } catch (error) {
        cause ??= error;
      }
    }
  }
  throw new Error(
    'tracemark needs Babel 7.22 or later to compile this file. Install it: npm install --save-dev @babel/core@7',
    { cause },
  );
}

// Runs the Babel plugin alone over one file, for hosts that do the rest of the compiling.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Babel from '@babel/core';
import { createFileFilter, mayHoldWork } from '../plugin-babel/files.js';
import tracemark from '../plugin-babel/index.js';
import type { PluginOptions } from '../plugin-babel/options.js';
import { relativeName } from '../plugin-babel/source/file-name.js';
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

export function createCompiler(options: ResolvedOptions, host: string): Compile {
  const isIncluded = createFileFilter(options);
  let babel: typeof Babel | undefined;
  return (code, filename, { inputSourceMap, plugins = [] } = {}) => {
    if (!mayHoldWork(code, options) || !isIncluded(relativeName(filename, options.root)))
      return undefined;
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
      plugins: [anySyntax, [tracemark, options], ...plugins],
    } as Babel.TransformOptions)!;
    const isChanged = (result.metadata as { tracemark?: boolean }).tracemark;
    return isChanged ? { code: result.code!, map: result.map! } : undefined;
  };
}

function loadBabel(root: string): typeof Babel {
  const requirers = [
    createRequire(path.join(root, 'package.json')),
    createRequire(import.meta.url),
  ];
  let cause: unknown;
  for (const source of BABEL_SOURCES) {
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

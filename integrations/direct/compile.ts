// Parses, runs our plugin and prints, with no @babel/core around them. A bundler's pool starts
// several processes, and each would load all of Babel and warm it up.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Babel from '@babel/core';
import tracemark from '../../plugin-babel/index.js';
import { createWorkFilter, isChanged, type Compile, type ResolvedOptions } from '../compile.js';
import { PACKAGE_FOLDER } from '../runtime-location.js';
import { anySyntax } from '../syntax.js';
import type * as Parts from './babel-parts.js';

const PARTS_FILE = path.join(PACKAGE_FOLDER, 'dist/cjs/integrations/direct/babel-parts.js');
const PRINTING = { sourceMaps: true, compact: false, importAttributesKeyword: 'with' } as const;
const syntax = anySyntax({ version: '7.' });

type Hook = (this: object, file: object) => void;
type Plugin = (api: object) => { post?: Hook };

/**
 * Gives what `withBabel` would, and leaves to it what takes Babel's scopes, code frames or merging
 * of maps. Of the extra plugins, only `post` is run.
 */
export function createDirectCompiler(options: ResolvedOptions, withBabel: Compile): Compile {
  const isWanted = createWorkFilter(options);
  let compile: Compile | undefined;
  return (code, filename, extras) => {
    if (!isWanted(code, filename)) return undefined;
    if (extras?.inputSourceMap) return withBabel(code, filename, extras);
    compile ??= compilerOf(createRequire(PARTS_FILE)(PARTS_FILE) as typeof Parts, options);
    try {
      return allOrNothing(() => compile!(code, filename, extras));
    } catch {
      return withBabel(code, filename, extras);
    }
  };
}

function compilerOf({ parse, generate, types }: typeof Parts, options: ResolvedOptions): Compile {
  const api = { types, assertVersion() {} };
  const { pre } = tracemark(api, options) as { pre: Hook };
  return (code, filename, { plugins = [] } = {}) => {
    const sourceType = filename.endsWith('.mjs') ? 'module' : 'unambiguous';
    const ast = syntax.parserOverride(code, { sourceType, sourceFilename: filename }, parse);
    const opts = { filename, root: options.root, cwd: process.cwd(), sourceType };
    // It has no `scope` and no `buildCodeFrameError`, so the plugin throws where it needs either.
    const file = { ast, code, opts, metadata: {} };
    pre.call({}, file);
    if (!isChanged(file)) return undefined;
    for (const plugin of plugins as Plugin[]) plugin(api).post?.call({}, file);
    const printing = { ...PRINTING, sourceFileName: filename };
    const printed = generate(ast as Babel.types.File, printing, code);
    return { code: printed.code, map: printed.map! };
  };
}

/** Work that throws is done again by Babel, so it leaves no warning, and needs no stack. */
function allOrNothing<Result>(work: () => Result): Result {
  const { warn } = console;
  const { stackTraceLimit } = Error;
  const warnings: string[] = [];
  console.warn = (line: string) => void warnings.push(line);
  // The parser tries out TypeScript's readings by throwing, also in a correct file.
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    const result = work();
    for (const line of warnings) warn.call(console, line);
    return result;
  } finally {
    console.warn = warn;
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

// Babel's parser and printer alone, around the plugin.
import { createRequire } from 'node:module';
import path from 'node:path';
import type { File } from '@babel/types';
import { keepParenthesesOfCasts } from '../casts.js';
import type { Compile, ResolvedOptions } from '../compile.js';
import { PACKAGE_FOLDER } from '../runtime-location.js';
import { anySyntax } from '../syntax.js';
import type * as Parts from './babel-parts.js';
import { createTransform } from './bare-plugin.js';

const PARTS_FILE = path.join(PACKAGE_FOLDER, 'dist/cjs/integrations/direct/babel-parts.js');
const PRINTING = { sourceMaps: true, compact: false, importAttributesKeyword: 'with' } as const;
const syntax = anySyntax({ version: '7.' });

/** Gives what Babel would, and throws for a file that takes Babel's scopes or code frames. */
export function loadDirectCompiler(options: ResolvedOptions): Compile {
  const { parse, generate, types } = createRequire(PARTS_FILE)(PARTS_FILE) as typeof Parts;
  const transform = createTransform(types, options);
  return (code, filename, extras) => {
    const sourceType = filename.endsWith('.mjs') ? 'module' : 'unambiguous';
    const ast = syntax.parserOverride(
      code,
      { sourceType, sourceFilename: filename },
      parse,
    ) as File;
    if (!transform(ast, code, filename, extras)) return undefined;
    keepParenthesesOfCasts(ast.program);
    const printed = generate(ast, { ...PRINTING, sourceFileName: filename }, code);
    return { code: printed.code, map: printed.map! };
  };
}

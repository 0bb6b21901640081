// The loader's way for Turbopack's dev server: Oxc's parser, the plugin, and the plugin's changes
// spliced into the source. In a process that has just started, Babel takes several times as long.
import { createRequire } from 'node:module';
import path from 'node:path';
import { useHostTypes } from '../../plugin-babel/source/ast.js';
import type { Compile, ResolvedOptions } from '../compile.js';
import { createTransform } from '../direct/bare-plugin.js';
import { PACKAGE_FOLDER } from '../runtime-location.js';
import type * as Libraries from './libraries.js';
import { loadParser } from './parse.js';
import { print } from './print.js';
import { Unspliceable } from './unspliceable.js';

const LIBRARIES_FILE = path.join(PACKAGE_FOLDER, 'dist/cjs/integrations/splice/libraries.js');

/** Oxc has no limit on its recursion, and a longer file may hold a chain that ends the process. */
const MAX_LENGTH = 100_000;

/** Its code does what Babel's would. It throws for a file that it cannot take. */
export function loadSplicingCompiler(options: ResolvedOptions): Compile | undefined {
  const parse = loadParser();
  if (!parse) return undefined;
  const { types, encode } = createRequire(LIBRARIES_FILE)(LIBRARIES_FILE) as typeof Libraries;
  const transform = createTransform(types, options);
  return (code, filename, extras) => {
    if (code.length > MAX_LENGTH) throw new Unspliceable();
    useHostTypes(types);
    const { ast, parsed } = parse(code, filename);
    if (!transform(ast, code, filename, extras)) return undefined;
    const output = print(ast.program, parsed, code);
    const map = {
      version: 3,
      file: path.basename(filename),
      sources: [filename],
      sourcesContent: [code],
      names: [...output.names.keys()],
      mappings: encode(output.mappings),
    };
    return { code: output.code, map };
  };
}

// Parses with Oxc. It is native code, and so quick from the first file on.
import { createRequire } from 'node:module';
import type { Comment, File, Program } from '@babel/types';
import type * as Oxc from 'oxc-parser';
import { SIGN_OF_WORK } from '../../plugin-babel/files.js';
import { inBabelShape } from './babel-shape.js';
import { ParsedTree } from './parsed-tree.js';
import { Unspliceable } from './unspliceable.js';

export type Parse = (code: string, filename: string) => { ast: File; parsed: ParsedTree };

/** None where the optional package is not installed, or does not load on this machine. */
export function loadParser(): Parse | undefined {
  try {
    const oxc = createRequire(import.meta.url)('oxc-parser') as typeof Oxc;
    return (code, filename) => parse(oxc, code, filename);
  } catch {
    return undefined;
  }
}

function parse(oxc: typeof Oxc, code: string, filename: string): ReturnType<Parse> {
  const result = oxc.parseSync(filename, code, {
    lang: filename.endsWith('.tsx') ? 'tsx' : /\.[cm]?ts$/.test(filename) ? 'ts' : 'jsx',
    sourceType: filename.endsWith('.mjs') ? 'module' : 'unambiguous',
    // Types make the tree twice the size, and matter only beside a tag or an import of ours.
    ...(!SIGN_OF_WORK.test(code) && { astType: 'js' }),
    // A `try` around a body would hide that it declares a parameter's name again.
    showSemanticErrors: true,
  });
  if (result.errors.length) throw new Unspliceable();
  const { hashbang } = result.program;
  const program = Object.assign(inBabelShape(result.program) as Program, {
    start: 0,
    end: code.length,
    interpreter: hashbang && { ...hashbang, type: 'InterpreterDirective' },
  });
  const comments = result.comments
    .filter(({ start }) => start !== hashbang?.start)
    .map((comment) => ({ ...comment, type: `Comment${comment.type}` }) as Comment);
  // The plugin moves only these, to keep a file's header at its top.
  const [first] = program.body;
  const headEnd = program.directives.at(-1)?.end ?? 0;
  if (first)
    first.leadingComments = comments.filter(
      ({ start }) => start! >= headEnd && start! < first.start!,
    );
  const parsed = new ParsedTree(program, code);
  return { ast: { type: 'File', program, comments }, parsed };
}

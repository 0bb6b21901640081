// The script of a Vue, Svelte or Astro file is not traced: those compilers give its top-level
// variables a meaning of their own. A tag there stops the build, so that it is not just ignored.
import type { BabelFile } from '@babel/core';
import { createFileFilter } from '../plugin-babel/files.js';
import { relativeName } from '../plugin-babel/source/file-name.js';
import { withoutControls } from '../plugin-babel/source/strings.js';
import { createCompiler, type ResolvedOptions } from './compile.js';
import { projectBabel } from './find-babel.js';

export const COMPONENT_FILE = /^[^?]*\.(?:vue|svelte|astro)$/;

/** A `<script>` block, or Astro's front matter. The group is its opening. */
const SCRIPT = /(<script(?=[\s>])(?:[^>"']|"[^"]*"|'[^']*')*>|^---).*?(?=<\/script|\n---)/gs;
const TAG = /(?<=^[\s*/!]*)@trace(?:-file|-statement)?(?![\w-])/im;

export function refuseComponentTags(code: string, file: string, options: ResolvedOptions): void {
  const name = relativeName(file, options.root);
  if (!/@trace/i.test(code) || !createFileFilter(options)(name)) return;
  for (const { 0: block, 1: opening = '', index } of code.matchAll(SCRIPT)) {
    const blanks = code.slice(0, index + opening.length).replace(/./g, ' ');
    const extension = /lang=["']?[jt]sx/.test(opening) ? 'tsx' : 'ts';
    const at = findTag(blanks + block.slice(opening.length), `${file}.${extension}`, options.root);
    if (at === undefined) continue;
    const lines = code.slice(0, at).split('\n');
    throw new SyntaxError(
      `${withoutControls(name)}:${lines.length}:${lines.at(-1)!.length + 1}: tracemark reads annotations only in JavaScript and TypeScript files. Move this code into one and import it, or time it with measure().`,
    );
  }
}

/** Parses the script, as a tag's text inside a string is no tag. */
function findTag(script: string, file: string, root: string): number | undefined {
  let at: number | undefined;
  const pre = ({ ast }: BabelFile) => {
    for (const { start, value } of ast.comments ?? []) {
      const tag = TAG.exec(value);
      if (tag) at ??= start! + 2 + tag.index;
    }
  };
  const compile = createCompiler(
    { root, enabled: false, exclude: [] },
    'tracemark/vite',
    projectBabel,
  );
  compile(script, file, { plugins: [{ pre, visitor: {} }] });
  return at;
}

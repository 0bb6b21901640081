// @rollup/plugin-typescript compiles straight from disk, so we get its output, where lines have
// moved and annotations may be gone. Compiling the source too tells where each site truly is.
import { readFileSync } from 'node:fs';
import type * as Babel from '@babel/core';
import { withoutControls } from '../plugin-babel/source/strings.js';
import type { Compile, Compiled } from './compile.js';

type Fields = Partial<Record<'name' | 'file' | 'line' | 'column', { value: string | number }>>;

const FIX =
  'In tsconfig.json, turn `removeComments` off and set `target` to "ESNext" and `jsx` to "preserve"; or use rollup-plugin-typescript2, which lets tracemark go first.';

/** What TypeScript makes of async functions and generators for an older target. */
const LOWERED = /\b__(?:awaiter|generator|asyncGenerator)\(/;

export function compileEmitted(
  compile: Compile,
  code: string,
  file: string,
  plugins: unknown[],
  warn: (message: string) => void,
): Compiled | undefined {
  const written: Fields[] = [];
  compile(readFileSync(file, 'utf8'), file, { plugins: [eachSite((site) => written.push(site))] });
  const byName = new Map<unknown, Fields[]>();
  for (const site of written)
    byName.set(site.name!.value, [...(byName.get(site.name!.value) ?? []), site]);
  const relocate = eachSite((site) => {
    const own = byName.get(site.name!.value)?.shift();
    if (own) site.line!.value = own.line!.value;
    if (own?.column && site.column) site.column.value = own.column.value;
  });
  const compiled = compile(code, file, { plugins: [relocate, ...plugins] });

  const report = ({ file, line }: Fields, problem: string) =>
    warn(
      withoutControls(`${file!.value}:${line!.value}: @rollup/plugin-typescript ${problem} ${FIX}`),
    );
  const [lost] = [...byName.values()].flat();
  if (lost) report(lost, 'dropped or rewrote this annotation before tracemark could read it.');
  else if (written[0] && LOWERED.test(code))
    report(
      written[0],
      "lowered this file's async functions or generators, so a span of one ends early.",
    );
  return compiled;
}

/** A Babel plugin that visits the records of the sites that tracemark has added. */
function eachSite(visit: (site: Fields) => void) {
  return ({ types: t }: typeof Babel): Babel.PluginObj => ({
    visitor: {},
    post({ ast }) {
      t.traverseFast(ast.program, (node) => {
        if (!t.isObjectExpression(node) || node.loc) return;
        const site = Object.fromEntries(
          node.properties.flatMap((field) =>
            t.isObjectProperty(field) && t.isIdentifier(field.key)
              ? [[field.key.name, field.value]]
              : [],
          ),
        ) as Fields;
        if (site.name && site.file && site.line) visit(site);
      });
    },
  });
}

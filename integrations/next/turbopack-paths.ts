// `include` and `exclude` as conditions of a Turbopack rule. Its globs differ from ours, so only
// their plain parts are used, and the loader decides about the files that get through.
import type { PluginOptions } from '../../plugin-babel/options.js';

const MAGIC = /[*?[\]{}!+@|"]/;

const escape = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
const clean = (glob: string) => glob.replaceAll('\\', '/').replace(/^\.\/|\/$/g, '');

/** `prefix` is the way from the folder that Turbopack names files from to our root. */
export function pathConditions({ include, exclude = [] }: PluginOptions, prefix: string): object[] {
  if (prefix.startsWith('..')) return [];
  const startingWith = (names: string[], end = '') => ({
    path: new RegExp(
      `^${prefix === '.' ? '' : escape(`${prefix}/`)}(?:${names.map(escape).join('|')})${end}`,
    ),
  });
  const isInside = (name: string) => !!name && !name.startsWith('.');
  const starts = [include ?? '']
    .flat()
    .map((glob) => clean(glob).split(MAGIC)[0]!.replace(/\/$/, ''));
  const excluded = [exclude]
    .flat()
    .map((glob) => clean(glob).replace(/\/\*\*$/, ''))
    .filter((name) => isInside(name) && !MAGIC.test(name));
  return [
    ...(starts.length && starts.every(isInside) ? [startingWith(starts)] : []),
    ...(excluded.length ? [{ not: startingWith(excluded, '(?:/|$)') }] : []),
  ];
}

// What a budget's key stands for.
import type { Place } from './model.js';

/** By name, or by `file#name` with the whole path or its last parts. A name may hold `#` itself. */
export function matching<Site extends Place>(key: string, sites: Site[]): Site[] {
  const named = sites.filter(({ name }) => name === key);
  if (named.length) return named;
  const placed = sites.filter(({ name }) => key.endsWith(`#${name}`));
  const exact = placed.filter((site) => fileIn(key, site) === (site.file ?? ''));
  if (exact.length) return exact;
  return placed.filter((site) => site.file?.endsWith(`/${fileIn(key, site)}`));
}

function fileIn(key: string, { name }: Place): string {
  return key
    .slice(0, -name.length - 1)
    .replaceAll('\\', '/')
    .replace(/^\.\//, '');
}

export const fullKey = ({ name, file = '' }: Place) => `${file}#${name}`;

/** Whether the key could be what a dynamic name, such as `query ${table}`, came out as. */
export function fillsIn(key: string, { name, file }: Place): boolean {
  const parts = name.split(/\$\{[^}]*\}/);
  // A name that is all holes would claim every key.
  if (parts.length < 2 || !parts.join('')) return false;
  const cut = key.indexOf('#');
  const text = cut > 0 && file?.endsWith(key.slice(0, cut)) ? key.slice(cut + 1) : key;
  const [first, last] = [parts.shift()!, parts.pop()!];
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of parts) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return text.slice(at).endsWith(last);
}

/**
 * Whether the key is another way to write the site's: by case, brackets, its owner, the file's
 * extension, or two letters swapped. `loadUser` for `loadUsers` is not: that is how an N+1 is fixed.
 */
export function isSlipFor(key: string, { name, file = '' }: Place): boolean {
  const [, typedFile, typedName = key] = /^([^#]*[^#.])#(.+)$/s.exec(key) ?? [];
  const stem = (path: string) => `/${path.toLowerCase().replace(/^\.\/|\.\w+$/g, '')}`;
  if (typedFile && !stem(file).endsWith(stem(typedFile))) return false;
  const bare = (text: string) => text.toLowerCase().replace(/^<(.*)>$|\(\)$/s, '$1');
  const [typed, real] = [bare(typedName), bare(name)];
  return `.${real}`.endsWith(`.${typed}`) || isSwap(typed, real);
}

function isSwap(one: string, other: string): boolean {
  const at = one.split('').findIndex((letter, index) => letter !== other[index]);
  const pair = one.slice(at, at + 2);
  return (
    /^[a-z]{2}$/.test(pair) && one.slice(0, at) + pair[1] + pair[0] + one.slice(at + 2) === other
  );
}

// The files of an app's routes, and what they import. A wrong guess costs only time.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { createPathsMatcher, getTsconfig } from 'get-tsconfig';
import { SOURCE_FILE } from '../next/config.js';

const ROUTE_FILES = {
  app: /^(layout|page|route|template|loading|error|not-found|default)\./,
  pages: /^/,
};
const SPECIFIER = /\b(?:from|import)[\s(]*['"]([^'"\n]+)['"]/g;
const ENDINGS = ['', '/index'].flatMap((name) =>
  ['.tsx', '.ts', '.jsx', '.js'].map((extension) => name + extension),
);

/** The route files at each depth, from the home page's down. */
export function* routesByDepth(appFolder: string): Generator<string[]> {
  let folders = Object.entries(ROUTE_FILES).flatMap(([name, pattern]) => {
    const folder = [name, `src/${name}`].map((it) => path.join(appFolder, it)).find(existsSync);
    return folder ? [{ folder, pattern }] : [];
  });
  while (folders.length) {
    const files: string[] = [];
    const below: typeof folders = [];
    for (const { folder, pattern } of folders) {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const { name } = entry;
        if (entry.isFile() && pattern.test(name) && SOURCE_FILE.test(name))
          files.push(path.join(folder, name));
        if (!entry.isDirectory() || name === 'node_modules') continue;
        // A `(group)` or `@slot` is no part of the URL.
        (/^[(@]/.test(name) ? folders : below).push({ folder: path.join(folder, name), pattern });
      }
    }
    yield files;
    folders = below;
  }
}

/** Gives each file once over all calls, with its text as a loader gets it. */
export function createCrawler(appFolder: string) {
  const config = getTsconfig(appFolder) ?? getTsconfig(appFolder, 'jsconfig.json');
  const matchPaths = config && createPathsMatcher(config);
  const seen = new Set<string>();
  return function* crawl(entries: string[]): Generator<{ file: string; source: string }> {
    const waiting = [...entries];
    for (const file of waiting) {
      if (seen.has(file)) continue;
      seen.add(file);
      const source = readFileSync(file, 'utf8').replace(/^\ufeff/, '');
      yield { file, source };
      for (const [, specifier = ''] of source.matchAll(SPECIFIER)) {
        const places = specifier.startsWith('.')
          ? [path.join(path.dirname(file), specifier)]
          : (matchPaths?.(specifier) ?? []);
        const found = places.flatMap(spellingsOf).find(isFile);
        if (found) waiting.push(path.resolve(found));
      }
    }
  };
}

function spellingsOf(place: string): string[] {
  const bare = place.replace(/\.js$/, '');
  return [...(SOURCE_FILE.test(place) ? [place] : []), ...ENDINGS.map((ending) => bare + ending)];
}

function isFile(file: string): boolean {
  try {
    return !!statSync(file, { throwIfNoEntry: false })?.isFile();
  } catch {
    return false;
  }
}

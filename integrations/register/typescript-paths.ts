// Finds the files that TypeScript's imports mean, where Node would not.
import { statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { createPathsMatcher, getTsconfig, type TsConfigJson } from 'get-tsconfig';

export const TYPESCRIPT = /\.([cm]?ts|tsx)$/;

interface Project {
  config: TsConfigJson.CompilerOptions;
  matchPaths?: ((specifier: string) => string[]) | null;
}

const projects = new Map<string, Project>();
const reads = new Map<string, unknown>();

/** From the nearest tsconfig.json. */
export function projectOf(file: string): Project {
  const folder = path.dirname(file);
  if (!projects.has(folder)) {
    const found = getTsconfig(folder, undefined, reads);
    const config = found?.config.compilerOptions ?? {};
    projects.set(folder, { config, matchPaths: found && createPathsMatcher(found) });
  }
  return projects.get(folder)!;
}

/** TypeScript names `./a.ts` as `./a` or `./a.js`, `./a/index.ts` as `./a`, or either by `paths`. */
export function findSource(specifier: string, importer: string | undefined): string | undefined {
  if (!importer || !TYPESCRIPT.test(importer) || isBuiltin(specifier)) return undefined;
  const places = /^\.\.?(\/|$)/.test(specifier)
    ? [path.resolve(path.dirname(importer), specifier)]
    : (projectOf(importer).matchPaths?.(specifier) ?? []);
  const namesFolder = /(^|\/)\.*$/.test(specifier);
  const found = places.flatMap((place) => spellingsOf(place, namesFolder)).find(isFile);
  return found && path.resolve(found);
}

function spellingsOf(place: string, namesFolder: boolean): string[] {
  const endings = ['.ts', '.tsx', '.js'];
  const indexes = endings.map((ending) => path.join(place, `index${ending}`));
  if (namesFolder) return indexes;
  return [
    place,
    place.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'),
    place.replace(/\.js$/, '.tsx'),
    ...endings.map((ending) => place + ending),
    ...indexes,
  ];
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

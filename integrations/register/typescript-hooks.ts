// Loads TypeScript for a project with no runner. A file that Node can strip itself is left to Node.
import { statSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { getTsconfig, type TsConfigJson } from 'get-tsconfig';
import { nearestManifest } from '../../plugin-babel/source/packages.js';
import { createCache } from './cache.js';
import { fileOf, finishAsync, textOf, withoutBom, type Hooks } from './host.js';
import { withCompiler } from './load-compiler.js';
import type { Format, Stripped } from './strip-types.js';

const TYPESCRIPT = /\.([cm]?ts|tsx)$/;
const cache = createCache(process.cwd());
const configs = new Map<string, unknown>();

export function compile(file: string, source: string, format?: Format): Stripped {
  const config = getTsconfig(path.dirname(file), undefined, configs)?.config.compilerOptions ?? {};
  const chosen = format ?? formatOf(file, config);
  // The traced text and the plain one each keep their place.
  const slot = [file, 'types', String(source.includes('tracemark/internal'))];
  return cache(slot, [source, chosen ?? '', JSON.stringify(config)], () =>
    withCompiler(({ stripTypes }) => stripTypes(file, withoutBom(source), chosen, config)),
  );
}

function formatOf(file: string, config: TsConfigJson.CompilerOptions): Format | undefined {
  if (file.endsWith('.mts')) return 'module';
  if (file.endsWith('.cts')) return 'commonjs';
  const type = nearestManifest(path.dirname(file))?.type;
  if (type === 'module' || type === 'commonjs') return type;
  return /^(commonjs|node)/i.test(config.module ?? '') ? 'commonjs' : undefined;
}

export function isLeftToNode(file: string, { isErasable }: Stripped): boolean {
  const canStrip = Reflect.get(process.features, 'typescript') as unknown;
  return isErasable && !!canStrip && !/[\\/]node_modules[\\/]/.test(file);
}

/** TypeScript names `./a.ts` as `./a` or `./a.js`, and `./a/index.ts` as `./a`. */
export function findSource(specifier: string, importer: string | undefined): string | undefined {
  if (!importer || !TYPESCRIPT.test(importer) || !/^\.\.?(\/|$)/.test(specifier)) return undefined;
  const file = path.resolve(path.dirname(importer), specifier);
  if (isFile(file)) return undefined;
  const endings = ['.ts', '.tsx', '.js'];
  return [
    file.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'),
    file.replace(/\.js$/, '.tsx'),
    ...(/(^|\/)\.*$/.test(specifier) ? [] : endings.map((ending) => file + ending)),
    ...endings.map((ending) => path.join(file, `index${ending}`)),
  ].find(isFile);
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function createTypeScriptHooks(isSync: boolean): Hooks {
  return {
    *resolve(specifier, context, next) {
      const isRequired = [...context.conditions].includes('require');
      const found = !isRequired && findSource(specifier, fileOf(context.parentURL ?? ''));
      return yield next(found ? pathToFileURL(found).href : specifier, context);
    },
    *load(url, context, next) {
      const file = fileOf(url);
      if (!file || !TYPESCRIPT.test(file)) return yield next(url, context);
      // Node would refuse the extension, or parse the file to find its format.
      const loaded = yield next(url, { ...context, format: 'module' });
      const source = textOf(loaded.source!);
      const stripped = compile(file, source);
      const { code, format } = stripped;
      // With no source, the file goes to the CommonJS loader and gets a whole `require`.
      if (format === 'commonjs' && !isSync) return { ...loaded, format, source: undefined };
      if (isLeftToNode(file, stripped))
        return { ...loaded, format: `${format}-typescript` as Format, source };
      return { ...loaded, format, source: code };
    },
  };
}

// For `module.register`.
const inThread = createTypeScriptHooks(false);
export const resolve = (...args: Parameters<Hooks['resolve']>) =>
  finishAsync(inThread.resolve(...args));
export const load = (...args: Parameters<Hooks['load']>) => finishAsync(inThread.load(...args));

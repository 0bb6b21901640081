// Loads TypeScript for a project with no runner. A file that Node can strip itself is left to Node.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TsConfigJson } from 'get-tsconfig';
import { nearestManifest } from '../../plugin-babel/source/packages.js';
import { createCache } from './cache.js';
import { fileOf, finishAsync, textOf, withoutBom, type Hooks } from './host.js';
import { withCompiler } from './load-compiler.js';
import type { Format, Stripped } from './compile/strip-types.js';
import { findSource, projectOf, TYPESCRIPT } from './typescript-paths.js';

const cache = createCache(process.cwd());

export function compile(file: string, source: string, format?: Format): Stripped {
  const { config } = projectOf(file);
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

function isRequired({ conditions }: { conditions: Iterable<string> }): boolean {
  return [...(conditions ?? [])].includes('require');
}

export const hooks: Hooks = {
  *resolve(specifier, context, next) {
    const found = !isRequired(context) && findSource(specifier, fileOf(context.parentURL ?? ''));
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
    if (isLeftToNode(file, stripped))
      return { ...loaded, format: `${format}-typescript` as Format, source };
    // With no source, the file goes to the CommonJS loader and gets a whole `require`.
    return {
      ...loaded,
      format,
      source: format === 'module' || isRequired(context) ? code : undefined,
    };
  },
};

// For `module.register`.
export const resolve = (...args: Parameters<Hooks['resolve']>) =>
  finishAsync(hooks.resolve(...args));
export const load = (...args: Parameters<Hooks['load']>) => finishAsync(hooks.load(...args));

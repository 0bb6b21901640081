import { createRequire } from 'node:module';
import path from 'node:path';
import { checkOptions, type PluginOptions } from '../plugin-babel/options.js';
import { createCompiler, type Compile } from './compile.js';
import { serveLoaders, type LoaderEntry } from './readers/loaders.js';
import { linkByPath, usesRelay } from './runtime-location.js';

/** The path of React Compiler's Babel plugin, and its options. Only withTracemark passes this. */
export interface ReactCompiler {
  plugin: string;
  options: object;
}

/** The part of the loader API that webpack, Rspack and Turbopack share. */
interface LoaderContext {
  getOptions(): PluginOptions & { nextReactCompiler?: ReactCompiler };
  resourcePath: string;
  resourceQuery?: string;
  rootContext?: string;
  mode?: string;
  loaders?: LoaderEntry[];
  loaderIndex?: number;
  callback(error: Error | null, code?: string, map?: object | string): void;
}

const compilers = new Map<string, Compile>();

export default function loader(this: LoaderContext, code: string, map?: object | string): void {
  const { nextReactCompiler, ...given } = this.getOptions();
  const compile = compilerFor(this, checkOptions(given));
  // `import text from './file.js?raw'` asks for the file as it was written.
  if (/[?&]raw\b/.test(this.resourceQuery ?? '')) return this.callback(null, code, map);
  // Traced already, by a second rule for this loader.
  if (usesRelay(code)) return this.callback(null, code, map);
  const isDependency = /[\\/]node_modules[\\/]/.test(this.resourcePath);
  let compiled;
  try {
    compiled = compile(code, this.resourcePath, {
      inputSourceMap: typeof map === 'string' ? (JSON.parse(map) as object) : map,
      plugins: [
        ...(nextReactCompiler && !isDependency ? [babelEntry(nextReactCompiler)] : []),
        linkByPath,
      ],
    });
  } catch (error) {
    // The message says where the user's mistake is. Babel's stack would only bury it.
    const { name, message } = error as Error;
    const plain = name === 'SyntaxError' && { hideStack: true, stack: message };
    return this.callback(Object.assign(error as Error, plain));
  }
  if (!compiled) return this.callback(null, code, map);
  // Loaders run from last to first.
  const result = serveLoaders(this.loaders?.slice(0, this.loaderIndex) ?? [], code, compiled);
  this.callback(null, result.code, result.map);
}

function compilerFor(context: LoaderContext, given: PluginOptions): Compile {
  const options = {
    ...given,
    enabled: given.enabled ?? (context.mode ?? process.env.NODE_ENV) !== 'production',
    root: path.resolve(context.rootContext ?? '', given.root ?? ''),
  };
  const key = JSON.stringify(options);
  if (!compilers.has(key)) compilers.set(key, createCompiler(options, 'tracemark/loader'));
  return compilers.get(key)!;
}

function babelEntry({ plugin, options }: ReactCompiler): unknown {
  return [createRequire(import.meta.url)(plugin), options];
}

import path from 'node:path';
import { checkOptions, type PluginOptions } from '../plugin-babel/options.js';
import { createCompiler, type Compile } from './compile.js';

/** The part of the loader API that webpack, Rspack and Turbopack share. */
interface LoaderContext {
  getOptions(): PluginOptions;
  resourcePath: string;
  rootContext?: string;
  mode?: string;
  callback(error: Error | null, code?: string, map?: object): void;
}

const compilers = new Map<string, Compile>();

export default function loader(this: LoaderContext, code: string, inputSourceMap?: object): void {
  const given = checkOptions(this.getOptions());
  const options = {
    ...given,
    enabled: given.enabled ?? (this.mode ?? process.env.NODE_ENV) !== 'production',
    root: path.resolve(this.rootContext ?? '', given.root ?? ''),
  };
  const key = JSON.stringify(options);
  if (!compilers.has(key)) compilers.set(key, createCompiler(options, 'tracemark/loader'));
  const compiled = compilers.get(key)!(code, this.resourcePath, { inputSourceMap });
  this.callback(null, compiled?.code ?? code, compiled?.map ?? inputSourceMap);
}

// Decides, each time that webpack builds a module, whether the loader runs. A rule cannot: under
// `next dev` a module keeps its rules when an edit gives it its first annotation.
import { readFileSync } from 'node:fs';
import { createFileFilter, mayHoldWork } from '../../plugin-babel/files.js';
import { relativeName } from '../../plugin-babel/source/file-name.js';
import type { ResolvedOptions } from '../compile.js';
import { LOADER_FILE, SOURCE_FILE } from './config.js';

interface Loader {
  loader: string;
  options?: unknown;
}

interface Hook<Arguments extends unknown[]> {
  tap(name: string, listener: (...values: Arguments) => void): void;
}

interface Compiler {
  hooks: { compilation: Hook<[compilation: object]> };
  webpack: {
    NormalModule: {
      /** Rspack lacks the hook. */
      getCompilationHooks(compilation: object): {
        beforeLoaders?: Hook<[Loader[], module: { resource: string }]>;
      };
    };
  };
}

const SWC_LOADER = /[\\/]next-swc-loader(\.js)?$/;

export class LoaderGate {
  readonly name = 'tracemark';
  private readonly isIncluded: (file: string) => boolean;
  /** What was taken from a module's list, which its next build may need again. */
  private readonly taken = new WeakMap<Loader[], Loader>();

  constructor(
    private readonly options: ResolvedOptions,
    private readonly entry: Loader,
  ) {
    this.isIncluded = createFileFilter(options);
  }

  apply({ hooks, webpack }: Compiler): void {
    hooks.compilation.tap(this.name, (compilation) => {
      const { beforeLoaders } = webpack.NormalModule.getCompilationHooks(compilation);
      beforeLoaders?.tap(this.name, (loaders, { resource }) => {
        const file = resource.replace(/\?.*/s, '');
        if (SOURCE_FILE.test(file)) this.skipIfIdle(loaders, file);
        else this.followOtherLoaders(loaders, file);
      });
    });
  }

  takes(file: string): boolean {
    return this.isIncluded(relativeName(file, this.options.root));
  }

  /** Loaders run from last to first, so only the last is given the file as it is on disk. */
  private skipIfIdle(loaders: Loader[], file: string): void {
    const taken = this.taken.get(loaders);
    if (taken) loaders.push(taken);
    this.taken.delete(loaders);
    if (loaders.at(-1)?.loader === LOADER_FILE && !this.mayHoldWork(file))
      this.taken.set(loaders, loaders.pop()!);
  }

  /** MDX and the like become JavaScript on their way to SWC, where a Wasm plugin would meet them. */
  private followOtherLoaders(loaders: Loader[], file: string): void {
    const swc = loaders.findLastIndex(({ loader }) => SWC_LOADER.test(loader));
    const next = swc < 0 ? undefined : loaders[swc + 1];
    if (next && next.loader !== LOADER_FILE && this.takes(file))
      loaders.splice(swc + 1, 0, { ...this.entry, loader: LOADER_FILE });
  }

  private mayHoldWork(file: string): boolean {
    try {
      return mayHoldWork(readFileSync(file, 'utf8'), this.options);
    } catch {
      // A virtual module.
      return true;
    }
  }
}

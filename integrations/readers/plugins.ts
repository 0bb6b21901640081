// Shows the source to the later Vite and Rollup plugins that judge it: rollup-plugin-typescript2
// and Storybook's react-docgen.
import type { Compiled } from '../compile.js';
import { unchecked, uncheckedMap, withAppendix } from './texts.js';

type Transform = (this: unknown, code: string, id: string, ...rest: unknown[]) => unknown;
type Around = (transform: (code: string) => unknown, code: string, source: string) => unknown;

export interface HostPlugin {
  name?: string;
  transform?: unknown;
}

const CHECKER = 'rpt2';

const READERS = new Map<string | undefined, Around>([
  [
    CHECKER,
    // It keeps the last text for its declarations, and to check other files against. Both calls
    // begin in one turn, so that none is checked against our output.
    async (transform, code, source) => (await Promise.all([transform(code), transform(source)]))[0],
  ],
  [
    'storybook:react-docgen-plugin',
    async (transform, code, source) => {
      const { code: documented } = Object(await transform(source)) as { code?: string };
      return { code: withAppendix(code, source, documented), map: null };
    },
  ],
]);

export class Readers {
  /** The text that we were given, for each module that we changed. */
  private readonly sources = new Map<string, string>();
  private readonly served = new Set<HostPlugin>();

  /** A watcher starts each build with the same plugins. */
  serve(plugins: readonly HostPlugin[]): void {
    for (const plugin of plugins) {
      const around = READERS.get(plugin.name);
      if (!around || !plugin.transform || this.served.has(plugin)) continue;
      this.served.add(plugin);
      const hook = plugin.transform as Transform | { handler: Transform };
      plugin.transform =
        typeof hook === 'function'
          ? this.wrap(hook, around)
          : { ...hook, handler: this.wrap(hook.handler, around) };
    }
  }

  /** Gives what to pass on to the later plugins. */
  pass(id: string, source: string, compiled: Compiled | undefined): Compiled | undefined {
    this.sources.delete(id);
    if (!compiled || !this.served.size) return compiled;
    this.sources.set(id, source);
    if (![...this.served].some(({ name }) => name === CHECKER)) return compiled;
    return { code: unchecked(compiled.code), map: uncheckedMap(compiled.map) };
  }

  /** An edit may take the last tag out of a file, which is then not shown to us. */
  forget(file: string): void {
    for (const id of this.sources.keys()) if (id.split('?')[0] === file) this.sources.delete(id);
  }

  private wrap(transform: Transform, around: Around): Transform {
    const { sources } = this;
    return function (code, id, ...rest) {
      const run = (text: string) => transform.call(this, text, id, ...rest);
      const source = sources.get(id);
      return source === undefined ? run(code) : around(run, code, source);
    };
  }
}

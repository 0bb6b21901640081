// Traces what `import` loads. The same steps run in the program's thread, or in one of Node's.
import {
  fileOf,
  textOf,
  withoutBom,
  type Hooks,
  type Loaded,
  type Resolved,
  type Steps,
} from './host.js';
import { isHelpers, isTraced, isTracemark, OWN_MANIFEST_URL } from './runtime.js';
import { isServed, serve } from './serve.js';
import { OVERTAKEN, readSource, type Tracer } from './tracer.js';
import { joinTsNode } from './ts-node.js';

export interface Surroundings {
  /** An entry that only a handler in `require.extensions` can load. */
  requiredEntry?: string;
  /** Puts these hooks in the thread of other people's. False if they are there already. */
  joinHooksThread?(): boolean;
}

export function createHooks(tracer: Tracer, surroundings: Surroundings): Hooks {
  let { requiredEntry } = surroundings;
  const own = new Map<string, Resolved>();
  return {
    *resolve(specifier, context, next) {
      if (!isTracemark(specifier)) return yield next(specifier, context);
      try {
        if (!isHelpers(specifier)) return yield next(specifier, context);
      } catch {
        // The project has no tracemark.
      }
      // Every traced file asks for the same.
      const key = [specifier, ...context.conditions].join();
      if (!own.has(key))
        own.set(key, yield next(specifier, { ...context, parentURL: OWN_MANIFEST_URL }));
      return { ...own.get(key)!, shortCircuit: true };
    },

    *load(url, context, next) {
      const file = fileOf(url);
      if (file && file === requiredEntry) {
        requiredEntry = undefined;
        const source = `import Module from 'node:module'; Module._load(${JSON.stringify(file)}, null, true);`;
        return { format: 'module', source, shortCircuit: true };
      }
      joinTsNode(tracer);
      const loaded = yield next(url, context);
      if (!file || !loaded.source || !isCode(loaded) || isServed(file) || !tracer.takes(file))
        return loaded;

      const text = withoutBom(textOf(loaded.source));
      const original = readSource(file) ?? text;
      if (text !== original && isTraced(text)) return loaded;
      const traced = tracer.trace(file, original);
      if (!traced) return loaded;
      if (text === original) return { ...loaded, source: traced };

      // A hook that was registered before ours has compiled the file. It gets another go.
      let again = yield* loadServed(file, traced, () => next(url, context));
      // The CommonJS loader has the last word on its files.
      if (again.format?.startsWith('commonjs') || !isTraced(traced)) return again;
      const isMissed = () => !isTraced(textOf(again.source ?? ''));
      if (isMissed() && surroundings.joinHooksThread?.()) again = yield next(url, context);
      if (isMissed()) tracer.reportMissed(file, OVERTAKEN);
      return again;
    },
  };
}

/** Not `import text from './a.js' with { type: 'text' }`, nor JSON or Wasm. */
function isCode({ format }: Loaded): boolean {
  return !format || /^(module|commonjs|typescript)/.test(format);
}

function* loadServed(file: string, traced: string, load: () => unknown): Steps<Loaded> {
  const serving = serve((read) => (read === file ? traced : undefined));
  try {
    return yield load();
  } finally {
    serving.end();
  }
}

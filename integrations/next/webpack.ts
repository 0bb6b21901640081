import type { ResolvedOptions } from '../compile.js';
import { relayOf, RUNTIME_IMPORTS } from '../runtime-location.js';
import type { App } from './app.js';
import { buildId } from './build-id.js';
import {
  LOADER_FILE,
  loaderEntry,
  SOURCE_FILE,
  type LoaderSetup,
  type NextConfig,
} from './config.js';
import { LoaderGate } from './webpack-gate.js';

/** The rules and plugins that have been added, as an outer withTracemark replaces an inner one's. */
const added = new WeakSet<object>();
const isTheirs = (item: unknown) => !added.has(item as object);

export function withWebpackHook(
  config: NextConfig,
  app: App,
  options: ResolvedOptions,
  setup: LoaderSetup | undefined,
): NextConfig {
  // Next.js builds in a worker unless there is a hook, and this hook is no reason to stop.
  const worker = !app.isDev && !config.webpack && { webpackBuildWorker: true };
  return {
    ...config,
    experimental: { ...worker, ...config.experimental },
    webpack(given, context) {
      const result = config.webpack ? config.webpack(given, context) : given;
      // Next.js leaves plugin options out of its cache's key, so a traced build would live on.
      if (typeof result.cache === 'object' && result.cache.type === 'filesystem')
        result.cache.version += `|tracemark ${buildId()} ${JSON.stringify(setup ?? options)}`;
      result.module.rules = result.module.rules.filter(isTheirs);
      result.plugins = result.plugins?.filter(isTheirs) ?? [];
      if (setup) {
        const entry = { ...loaderEntry(setup, !context.isServer), loader: LOADER_FILE };
        const gate = new LoaderGate(options, entry);
        const rule = {
          test: SOURCE_FILE,
          // Not `include`: Next.js tries that alone on a stylesheet's name, and would turn its CSS off.
          exclude: (file: string) => !gate.takes(file),
          enforce: 'pre',
          // `new URL('./file.js', import.meta.url)` copies the file as it is.
          dependency: { not: 'url' },
          use: [entry],
        };
        added.add(rule).add(gate);
        // Last, as loaders run from last to first.
        result.module.rules.push(rule);
        result.plugins.push(gate);
      } else {
        result.resolve = { ...result.resolve, fallback: withRelays(result.resolve?.fallback) };
      }
      return result;
    },
  };
}

/** For a workspace's package that does not depend on tracemark. The loader sees to this itself. */
function withRelays(fallback: Record<string, unknown> | object[] = {}) {
  const relays = RUNTIME_IMPORTS.map((name) => ({ name, alias: relayOf(name, 'mjs') }));
  return Array.isArray(fallback)
    ? [...fallback, ...relays.map((relay) => ({ ...relay, onlyModule: true }))]
    : { ...fallback, ...Object.fromEntries(relays.map(({ name, alias }) => [`${name}$`, alias])) };
}

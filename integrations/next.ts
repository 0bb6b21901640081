import { checkOptions, type PluginOptions } from '../plugin-babel/options.js';
import { configFolder, describeApp, isAtLeast, isProduction, type App } from './next/app.js';
import type { NextConfig } from './next/config.js';
import { reactCompilerOf } from './next/react-compiler.js';
import { turbopackPrefix, withRuntimeAliases, withTurbopackLoader } from './next/turbopack.js';
import { withWebpackHook } from './next/webpack.js';

export type { PluginOptions };

const WASM = 'tracemark/swc';

/**
 * Adds tracemark to a Next.js config: an object, a function or an async function. The result is of
 * the same kind.
 */
export function withTracemark<Config extends object = object>(
  nextConfig: Config = {} as Config,
  options?: PluginOptions,
): Config {
  checkOptions(options);
  const folder = configFolder();
  const extend = (config: unknown, phase?: string): unknown => {
    if (config instanceof Promise) return config.then((settled) => extend(settled, phase));
    if (typeof config === 'object' && config !== null && !Array.isArray(config))
      return configure(config, options, folder, phase);
    throw new TypeError(
      'tracemark: withTracemark takes a Next.js config, or a function that returns one, and then its own options: withTracemark(nextConfig, options).',
    );
  };
  if (typeof nextConfig !== 'function') return extend(nextConfig) as Config;
  const create = nextConfig as (phase: string, context: unknown) => unknown;
  return ((phase: string, context: unknown) => extend(create(phase, context), phase)) as Config;
}

function configure(
  config: NextConfig,
  given: PluginOptions = {},
  folder: string | undefined,
  phase?: string,
): NextConfig {
  const misplaced = ['enabled', 'auto', 'include', 'exclude'].find((key) => key in config);
  if (misplaced) {
    throw new TypeError(
      `tracemark: \`${misplaced}\` belongs in the second argument: withTracemark(nextConfig, { ${misplaced}: … }).`,
    );
  }
  const plugins = config.experimental?.swcPlugins ?? [];
  // A listed `root` is Turbopack's kind of prefix, which is worked out again below.
  const listed = { ...checkOptions(plugins.find(([name]) => name === WASM)?.[1]), root: undefined };
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  const merged: PluginOptions = { ...listed, ...Object.fromEntries(set) };
  const app = describeApp(folder, merged.root, !isProduction(phase));
  const options = { ...merged, enabled: merged.enabled ?? app.isDev, root: app.root };

  const swcPlugins = plugins.filter(([name]) => name !== WASM);
  const usesWasm = canUseWasm(config, app);
  if (usesWasm) {
    const root = app.usesTurbopack ? turbopackPrefix(config, app) : app.root;
    // First, so that it meets the functions where the source has them.
    swcPlugins.unshift([WASM, { ...options, root }]);
  }
  const extended = { ...config, experimental: { ...config.experimental } };
  if (usesWasm || plugins.length) extended.experimental.swcPlugins = swcPlugins;

  const loader = usesWasm
    ? undefined
    : { options, reactCompiler: reactCompilerOf(config, app, options.enabled) };
  if (!app.usesTurbopack) return withWebpackHook(extended, app, options, loader);
  return loader ? withTurbopackLoader(extended, app, loader) : withRuntimeAliases(extended);
}

/** Babel and React Compiler run before Wasm plugins, which then no longer see the user's text. */
function canUseWasm(config: NextConfig, app: App): boolean {
  return (
    isAtLeast(app, 16, 4) &&
    !app.hasBabelConfig &&
    !(config.reactCompiler ?? config.experimental?.reactCompiler) &&
    // SWC that is itself Wasm cannot load plugins.
    !config.experimental?.useWasmBinary
  );
}

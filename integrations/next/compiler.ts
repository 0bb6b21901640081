// Puts the Wasm plugin or the loader into a Next.js config.
import { checkOptions, type PluginOptions } from '../../plugin-babel/options.js';
import { describeApp, isAtLeast, isProduction, type App } from './app.js';
import type { NextConfig } from './config.js';
import { reactCompilerOf } from './react-compiler.js';
import { turbopackPrefix, withRuntimeAliases, withTurbopackLoader } from './turbopack.js';
import { withWebpackHook } from './webpack.js';

const WASM = 'tracemark/swc';

export function withCompiler(
  config: NextConfig,
  given: PluginOptions,
  folder: string | undefined,
  phase?: string,
): NextConfig {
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

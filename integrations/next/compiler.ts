// Puts the Wasm plugin or the loader into a Next.js config.
import { checkOptions, type PluginOptions } from '../../plugin-babel/options.js';
import { compileAhead } from '../ahead/start.js';
import { describeApp, isAtLeast, isDevServer, isProduction } from './app.js';
import { checkCompiler, chooseCompiler, type Compiler } from './choice.js';
import type { NextConfig } from './config.js';
import { reactCompilerOf } from './react-compiler.js';
import { turbopackPrefix, withRuntimeAliases, withTurbopackLoader } from './turbopack.js';
import { passOverOwnLint } from './turbopack-lint.js';
import { withWebpackHook } from './webpack.js';

export interface CompilerOptions extends PluginOptions {
  /** The Wasm plugin or the loader. By default, the faster one that works. */
  compiler?: Compiler;
}

const WASM = 'tracemark/swc';

/** Holds the options of a config that is wrapped already. Next.js does not look at symbols. */
const APPLIED = Symbol.for('tracemark.next.options');

export function withCompiler(
  config: NextConfig & { [APPLIED]?: CompilerOptions },
  given: CompilerOptions,
  folder: string | undefined,
  phase?: string,
): NextConfig {
  const plugins = config.experimental?.swcPlugins ?? [];
  // A listed `root` is Turbopack's kind of prefix, which is worked out again below.
  const listed = { ...checkOptions(plugins.find(([name]) => name === WASM)?.[1]), root: undefined };
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  const all: CompilerOptions = { ...listed, ...config[APPLIED], ...Object.fromEntries(set) };
  const { compiler, ...merged } = all;
  checkCompiler(compiler);
  checkOptions(merged);
  const app = describeApp(folder, merged.root, !isProduction(phase));
  const options = { ...merged, enabled: merged.enabled ?? app.isDev, root: app.root };

  const swcPlugins = plugins.filter(([name]) => name !== WASM);
  const usesWasm = chooseCompiler(config, app, compiler) === 'swc';
  if (usesWasm) {
    const root = app.usesTurbopack ? turbopackPrefix(config, app) : app.root;
    // First, so that it meets the functions where the source has them.
    swcPlugins.unshift([WASM, { ...options, root }]);
  }
  const extended = { ...config, experimental: { ...config.experimental }, [APPLIED]: all };
  if (usesWasm || plugins.length) extended.experimental.swcPlugins = swcPlugins;

  const loader = usesWasm
    ? undefined
    : {
        options,
        reactCompiler: reactCompilerOf(config, app, options.enabled),
        nextBabel: isAtLeast(app, 16, 4),
        nextSplice: app.isDev && app.usesTurbopack,
      };
  if (!app.usesTurbopack) return withWebpackHook(extended, app, options, loader);
  // Next.js refuses this config as half migrated, and a `turbopack` key would hide that.
  if (config.webpack && !config.turbopack && process.env.TURBOPACK === 'auto') return extended;
  if (!loader) return withRuntimeAliases(extended);
  passOverOwnLint(app);
  const nextAhead =
    options.enabled && isDevServer(phase)
      ? compileAhead(app.folder, config.distDir ?? '.next', options)
      : undefined;
  return withTurbopackLoader(extended, app, { ...loader, nextAhead });
}

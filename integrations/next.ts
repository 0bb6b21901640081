import { checkOptions, type PluginOptions } from '../plugin-babel/options.js';
import { configFolder } from './next/app.js';
import { withCompiler } from './next/compiler.js';
import type { NextConfig } from './next/config.js';

export type { PluginOptions };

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
  return withCompiler(config, given, folder, phase);
}

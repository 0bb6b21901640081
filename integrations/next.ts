import { checkOptions, type PluginOptions } from '../plugin-babel/options.js';
import { configFolder } from './next/app.js';
import { withCompiler } from './next/compiler.js';
import type { NextConfig } from './next/config.js';
import { checkServerOptions, withServerSpans, type ServerOptions } from './next/server-spans.js';

export type { PluginOptions };
export type NextOptions = Parameters<typeof withCompiler>[1] & ServerOptions;

/** What withTracemark takes and the plugins do not. */
const OWN_OPTIONS = ['compiler', 'server', 'log'];

/**
 * Adds tracemark to a Next.js config: an object, a function or an async function. The result is of
 * the same kind.
 */
export function withTracemark<Config extends object = object>(
  nextConfig: Config = {} as Config,
  options?: NextOptions,
): Config {
  checkOptions(withoutOwnOptions(options));
  checkServerOptions(options ?? {});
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
  { server, log, ...given }: NextOptions = {},
  folder: string | undefined,
  phase?: string,
): NextConfig {
  const misplaced =
    ['enabled', 'auto', 'include', 'exclude'].find((key) => key in config) ??
    // Some configs have a stray `server: { port }`, which Next.js only warns of.
    ['server', 'log'].find((key) => typeof Reflect.get(config, key) === 'boolean');
  if (misplaced) {
    throw new TypeError(
      `tracemark: \`${misplaced}\` belongs in the second argument: withTracemark(nextConfig, { ${misplaced}: … }).`,
    );
  }
  const compiled = withCompiler(config, given, folder, phase);
  return withServerSpans(compiled, { ...given, server, log }, folder, phase);
}

function withoutOwnOptions(options: unknown): unknown {
  if (typeof options !== 'object' || !options || Array.isArray(options)) return options;
  return Object.fromEntries(Object.entries(options).filter(([key]) => !OWN_OPTIONS.includes(key)));
}

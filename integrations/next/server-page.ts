// Adds to each page of `next dev` the script that draws the server's spans.
import { isAtLeast, type App } from './app.js';
import type { NextConfig } from './config.js';

const SCRIPT = 'tracemark/internal/dev-page';
const LOADER = 'tracemark/internal/next-page-loader';

/** Where the pages of both routers start. Before 16.3 there is no setting for this. */
const TURBOPACK_STARTS = ['app-next-turbopack.js', 'next-dev-turbopack.js'];
const WEBPACK_STARTS = /[\\/]next[\\/]dist[\\/](esm[\\/])?client[\\/](app-)?next-dev\.js$/;

type Config = NextConfig & { instrumentationClientInject?: string[] };

export function withPageScript(config: Config, app: App): Config {
  if (isAtLeast(app, 16, 3)) {
    const scripts = new Set([SCRIPT, ...(config.instrumentationClientInject ?? [])]);
    return { ...config, instrumentationClientInject: [...scripts] };
  }
  return app.usesTurbopack ? withTurbopackRules(config, app) : withWebpackRule(config);
}

function withTurbopackRules(config: NextConfig, app: App): NextConfig {
  const ours = Object.fromEntries(TURBOPACK_STARTS.map((name) => [name, { loaders: [LOADER] }]));
  const extend = (settings: NextConfig['turbopack']) => ({
    ...settings,
    rules: { ...settings?.rules, ...ours },
  });
  const { turbopack, experimental } = config;
  return isAtLeast(app, 15, 3)
    ? { ...config, turbopack: extend(turbopack) }
    : { ...config, experimental: { ...experimental, turbo: extend(experimental?.turbo) } };
}

function withWebpackRule(config: NextConfig): NextConfig {
  return {
    ...config,
    webpack(given, context) {
      const result = config.webpack ? config.webpack(given, context) : given;
      if (!context.isServer) result.module.rules.unshift({ test: WEBPACK_STARTS, use: [LOADER] });
      return result;
    },
  };
}

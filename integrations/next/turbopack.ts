import path from 'node:path';
import { SIGN_OF_WORK, wantsDependencies } from '../../plugin-babel/files.js';
import { RUNTIME_IMPORTS } from '../runtime-location.js';
import { isAtLeast, type App } from './app.js';
import { loaderEntry, SOURCE_EXTENSIONS, type LoaderSetup, type NextConfig } from './config.js';

/** Rules are keyed by glob. The last extension keeps this key apart from all of the user's. */
const GLOB = `*.{${SOURCE_EXTENSIONS.join()},tracemark}`;

/** Turbopack names files from the workspace's root. This is the way from there to ours. */
export function turbopackPrefix(config: NextConfig, app: App): string {
  const workspace =
    config.outputFileTracingRoot ||
    config.turbopack?.root ||
    process.env.NEXT_PRIVATE_OUTPUT_TRACE_ROOT ||
    findWorkspace(app);
  return path.relative(workspace, app.root).replaceAll('\\', '/') || '.';
}

function findWorkspace(app: App): string {
  const { findRootDirAndLockFiles } = app.require('next/dist/lib/find-root') as {
    findRootDirAndLockFiles(folder: string): { rootDir: string };
  };
  return findRootDirAndLockFiles(app.folder).rootDir;
}

/**
 * Turbopack resolves an alias from the app's folder, so one that changes nothing serves a
 * workspace's package that does not depend on tracemark. The loader sees to this itself.
 */
export function withRuntimeAliases(config: NextConfig): NextConfig {
  // Next.js refuses this config as half migrated, and a `turbopack` key would hide that.
  if (config.webpack && !config.turbopack && process.env.TURBOPACK === 'auto') return config;
  const ours = Object.fromEntries(RUNTIME_IMPORTS.map((name) => [name, name]));
  const resolveAlias = { ...ours, ...config.turbopack?.resolveAlias };
  return { ...config, turbopack: { ...config.turbopack, resolveAlias } };
}

export function withTurbopackLoader(config: NextConfig, app: App, setup: LoaderSetup): NextConfig {
  const { turbopack, experimental } = config;
  const byExtension = Object.entries(experimental?.turbo?.loaders ?? {});
  const theirs =
    turbopack?.rules ??
    experimental?.turbo?.rules ??
    Object.fromEntries(byExtension.map(([extension, loaders]) => [`*${extension}`, loaders]));
  const ours = { [GLOB]: isAtLeast(app, 16, 0) ? rule(setup) : ruleBefore16(setup) };
  // First, as it needs the text as it was written, and in place of an inner withTracemark's.
  const rules = { ...ours, ...theirs, ...ours };
  return isAtLeast(app, 15, 3)
    ? { ...config, turbopack: { ...turbopack, rules } }
    : { ...config, experimental: { ...experimental, turbo: { ...experimental?.turbo, rules } } };
}

/** Each file that matches costs a trip to Node.js, so the conditions let few through. */
function rule(setup: LoaderSetup): object {
  const { enabled, auto = 'off' } = setup.options;
  const conditions = [
    ...(wantsDependencies(setup.options) ? [] : [{ not: 'foreign' }]),
    ...(enabled && auto !== 'off' ? [] : [{ content: SIGN_OF_WORK }]),
  ];
  return [true, false].map((isBrowser) => ({
    condition: { all: [isBrowser ? 'browser' : { not: 'browser' }, ...conditions] },
    loaders: [loaderEntry(setup, isBrowser)],
  }));
}

function ruleBefore16(setup: LoaderSetup): object {
  return {
    ...(!wantsDependencies(setup.options) && { foreign: false }),
    browser: { loaders: [loaderEntry(setup, true)] },
    default: { loaders: [loaderEntry(setup, false)] },
  };
}

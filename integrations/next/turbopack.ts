import path from 'node:path';
import { SIGN_OF_WORK, wantsDependencies } from '../../plugin-babel/files.js';
import { RUNTIME_IMPORTS } from '../runtime-location.js';
import { isAtLeast, type App } from './app.js';
import {
  loaderEntry,
  SOURCE_EXTENSIONS,
  SOURCE_FILE,
  type LoaderSetup,
  type NextConfig,
} from './config.js';
import { pathConditions } from './turbopack-paths.js';

/** Rules are keyed by glob. The last extension keeps this key apart from all of the user's. */
const GLOB = `*.{${SOURCE_EXTENSIONS.join()},tracemark}`;
const CONDITION = '#tracemark';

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
  const ours = Object.fromEntries(RUNTIME_IMPORTS.map((name) => [name, name]));
  const resolveAlias = { ...ours, ...config.turbopack?.resolveAlias };
  const turbopack = { ...config.turbopack, resolveAlias };
  // An inner withTracemark may have chosen the loader.
  if (turbopack.rules?.[GLOB])
    turbopack.rules = Object.fromEntries(
      Object.entries(turbopack.rules).filter(([key]) => key !== GLOB),
    );
  return { ...config, turbopack };
}

export function withTurbopackLoader(config: NextConfig, app: App, setup: LoaderSetup): NextConfig {
  const { turbopack, experimental } = config;
  const byExtension = Object.entries(experimental?.turbo?.loaders ?? {});
  const theirs =
    turbopack?.rules ??
    experimental?.turbo?.rules ??
    Object.fromEntries(byExtension.map(([extension, loaders]) => [`*${extension}`, loaders]));
  // In 15.5 alone, a rule's key may name a condition.
  const namesCondition = isAtLeast(app, 15, 5) && !isAtLeast(app, 16, 0);
  const ours = {
    [namesCondition ? CONDITION : GLOB]: isAtLeast(app, 16, 0)
      ? rule(config, app, setup)
      : ruleBefore16(setup),
  };
  // First, as it needs the text as it was written, and in place of an inner withTracemark's.
  const rules = { ...ours, ...theirs, ...ours };
  if (!isAtLeast(app, 15, 3))
    return {
      ...config,
      experimental: { ...experimental, turbo: { ...experimental?.turbo, rules } },
    };
  const named = namesCondition && {
    conditions: {
      ...turbopack?.conditions,
      [CONDITION]: { path: SOURCE_FILE, ...contentCondition(setup) },
    },
  };
  return { ...config, turbopack: { ...turbopack, ...named, rules } };
}

/** Each file that matches costs a trip to Node.js, so the conditions let few through. */
function rule(config: NextConfig, app: App, setup: LoaderSetup): object {
  const { options, reactCompiler } = setup;
  const content = contentCondition(setup);
  const hasOneRoot = isAtLeast(app, 16, 4) && !config.experimental?.turbopackAdditionalRoots;
  const conditions = [
    ...(wantsDependencies(options) ? [] : [{ not: 'foreign' }]),
    ...(hasOneRoot ? pathConditions(options, turbopackPrefix(config, app)) : []),
    ...(content ? [content] : []),
  ];
  const ruleFor = (isBrowser: boolean, ...side: unknown[]) => ({
    ...(side.length + conditions.length > 0 && { condition: { all: [...side, ...conditions] } }),
    loaders: [loaderEntry(setup, isBrowser)],
  });
  return reactCompiler
    ? [ruleFor(true, 'browser'), ruleFor(false, { not: 'browser' })]
    : [ruleFor(false)];
}

function contentCondition({ options: { enabled, auto = 'off' } }: LoaderSetup): object | undefined {
  return enabled && auto !== 'off' ? undefined : { content: SIGN_OF_WORK };
}

function ruleBefore16(setup: LoaderSetup): object {
  return {
    ...(!wantsDependencies(setup.options) && { foreign: false }),
    browser: { loaders: [loaderEntry(setup, true)] },
    default: { loaders: [loaderEntry(setup, false)] },
  };
}

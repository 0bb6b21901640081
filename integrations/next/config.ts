// The parts of Next.js's config that tracemark reads or writes, in every version from 15 on.
import path from 'node:path';
import type { ResolvedOptions } from '../compile.js';
import type { ReactCompiler } from '../loader.js';
import { PACKAGE_FOLDER } from '../runtime-location.js';
import { buildId } from './build-id.js';

export interface NextConfig {
  distDir?: string;
  outputFileTracingRoot?: string;
  reactCompiler?: ReactCompilerSetting;
  turbopack?: TurbopackConfig;
  webpack?: ((config: WebpackConfig, context: { isServer: boolean }) => WebpackConfig) | null;
  experimental?: {
    reactCompiler?: ReactCompilerSetting;
    swcPlugins?: [name: string, options: object][];
    turbo?: TurbopackConfig;
    turbopackAdditionalRoots?: object;
    turbopackRustReactCompiler?: boolean;
    useWasmBinary?: boolean;
    webpackBuildWorker?: boolean;
  };
}

type ReactCompilerSetting = boolean | { environment?: object };

interface TurbopackConfig {
  root?: string;
  resolveAlias?: Record<string, unknown>;
  rules?: Record<string, unknown>;
  conditions?: Record<string, unknown>;
  /** The forerunner of `rules`, keyed by extension. */
  loaders?: Record<string, unknown>;
}

interface WebpackConfig {
  cache?: boolean | { type: string; version?: string };
  module: { rules: unknown[] };
  plugins?: unknown[];
  resolve?: { fallback?: Record<string, unknown> | object[] };
}

export interface LoaderSetup {
  options: ResolvedOptions;
  reactCompiler: ReactCompiler | undefined;
  /** Whether the Babel inside Next.js is recent enough to come before the project's own. */
  nextBabel: boolean;
  /** Whether the loader serves Turbopack's dev server. */
  nextSplice: boolean;
  /** The file of what is being compiled ahead for that server. */
  nextAhead?: string;
}

export const SOURCE_EXTENSIONS = ['js', 'jsx', 'ts', 'tsx', 'mjs', 'cjs', 'mts', 'cts'];
export const SOURCE_FILE = new RegExp(`\\.(${SOURCE_EXTENSIONS.join('|')})$`);

export const LOADER_FILE = path.join(PACKAGE_FOLDER, 'dist/cjs/integrations/loader.js');

/** Next.js runs React Compiler on code for the browser alone. */
export function loaderEntry(
  { options, reactCompiler, ...settings }: LoaderSetup,
  isBrowser: boolean,
) {
  const nextReactCompiler = isBrowser ? reactCompiler : undefined;
  const all = {
    ...options,
    ...settings,
    nextDirect: true,
    nextReactCompiler,
    nextBuild: buildId(),
  };
  // Turbopack refuses `undefined`. It shows the loader in errors, so that goes by name, not path.
  return { loader: 'tracemark/loader', options: JSON.parse(JSON.stringify(all)) as object };
}

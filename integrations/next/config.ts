// The parts of Next.js's config that tracemark reads or writes, in every version from 15 on.
import type { ResolvedOptions } from '../compile.js';
import type { ReactCompiler } from '../loader.js';

export interface NextConfig {
  outputFileTracingRoot?: string;
  reactCompiler?: ReactCompilerSetting;
  turbopack?: TurbopackConfig;
  webpack?: ((config: WebpackConfig, context: { isServer: boolean }) => WebpackConfig) | null;
  experimental?: {
    reactCompiler?: ReactCompilerSetting;
    swcPlugins?: [name: string, options: object][];
    turbo?: TurbopackConfig;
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
  /** The forerunner of `rules`, keyed by extension. */
  loaders?: Record<string, unknown>;
}

interface WebpackConfig {
  cache?: boolean | { type: string; version?: string };
  module: { rules: unknown[] };
  resolve?: { fallback?: Record<string, unknown> | object[] };
}

export interface LoaderSetup {
  options: ResolvedOptions;
  reactCompiler: ReactCompiler | undefined;
}

export const SOURCE_EXTENSIONS = ['js', 'jsx', 'ts', 'tsx', 'mjs', 'cjs', 'mts', 'cts'];

/** Next.js runs React Compiler on code for the browser alone. */
export function loaderEntry({ options, reactCompiler }: LoaderSetup, isBrowser: boolean) {
  const all = { ...options, nextReactCompiler: isBrowser ? reactCompiler : undefined };
  // Turbopack refuses `undefined`.
  return { loader: 'tracemark/loader', options: JSON.parse(JSON.stringify(all)) as object };
}

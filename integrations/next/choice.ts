// Which of the two compilers does the work.
import { isAtLeast, type App } from './app.js';
import type { NextConfig } from './config.js';

export type Compiler = 'swc' | 'loader';

export function checkCompiler(compiler: unknown): void {
  if (compiler === undefined || compiler === 'swc' || compiler === 'loader') return;
  throw new TypeError(
    'tracemark: The option `compiler` must be "swc" or "loader". Leave it out for the faster one that works.',
  );
}

export function chooseCompiler(config: NextConfig, app: App, asked?: Compiler): Compiler {
  // Jest runs no loader, and neither Babel nor React Compiler, whatever the config says.
  if (app.host === 'jest' && !whyWasmCannotLoad(config, app)) return 'swc';
  const obstacle = whyWasmCannotLoad(config, app) ?? whyWasmSeesNoSource(config, app);
  if (asked === 'swc' && obstacle) {
    throw new Error(
      `tracemark: \`compiler: "swc"\` cannot serve this app: ${obstacle}. Leave \`compiler\` out, and the loader gives the same spans.`,
    );
  }
  if (asked) return asked;
  // Compiling the Wasm to machine code takes seconds. But another tool that reads this config may
  // take its SWC plugins and none of its loaders.
  return obstacle || app.host === 'next' ? 'loader' : 'swc';
}

function whyWasmCannotLoad(config: NextConfig, app: App): string | undefined {
  if (!isAtLeast(app, 16, 4))
    return `the Wasm plugin needs Next.js 16.4 or later, and this is ${app.version}`;
  if (config.experimental?.useWasmBinary)
    return 'under `experimental.useWasmBinary`, SWC loads no plugins';
  return undefined;
}

function whyWasmSeesNoSource(config: NextConfig, app: App): string | undefined {
  if (app.babelConfig)
    return `with ${app.babelConfig}, Babel runs before Wasm plugins or in place of SWC, and the source text is lost`;
  if (config.reactCompiler ?? config.experimental?.reactCompiler)
    return '`reactCompiler` runs before Wasm plugins, and drops the comments inside components';
  return undefined;
}

// React Compiler must run between the Babel plugin's two steps, so on a file that holds work the
// loader runs it as Next.js would have. Next.js's own run then finds nothing left to compile.
import { createRequire } from 'node:module';
import type { ReactCompiler } from '../loader.js';
import { isAtLeast, type App } from './app.js';
import type { NextConfig } from './config.js';

const PACKAGE = 'babel-plugin-react-compiler';

export function reactCompilerOf(
  config: NextConfig,
  app: App,
  enabled: boolean,
): ReactCompiler | undefined {
  const setting = config.reactCompiler ?? config.experimental?.reactCompiler;
  if (!setting) return undefined;
  const plugin = findPlugin(app);
  if (!plugin) {
    // Without this flag, Next.js itself reports the missing package.
    if (enabled && config.experimental?.turbopackRustReactCompiler) warnOfRustCompiler();
    return undefined;
  }
  const own = setting === true ? {} : setting;
  if (!isAtLeast(app, 16, 0)) return { plugin, options: own };
  const react = app.require('react/package.json') as { version: string };
  const options = {
    ...own,
    ...(react.version.startsWith('18.') && { target: '18' }),
    environment: { enableNameAnonymousFunctions: app.isDev, ...own.environment },
  };
  return { plugin, options };
}

function findPlugin(app: App): string | undefined {
  try {
    return createRequire(app.require.resolve('next/package.json')).resolve(PACKAGE);
  } catch {
    return undefined;
  }
}

function warnOfRustCompiler(): void {
  console.warn(
    `tracemark: turbopackRustReactCompiler does not memoise a component that holds a traced function. To have those memoised too: npm install --save-dev ${PACKAGE}`,
  );
}

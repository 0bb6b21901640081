// What Vite's dev server gains: spans grouped by request, in the terminal and on the page's timeline.
import { readFile } from 'node:fs/promises';
import type { Plugin } from 'vite';
import { warnOnce } from '../runtime/core/warn.js';
import { createMiddleware, type Middleware } from '../runtime/server/middleware.js';
import { DEV_PAGE_FILE } from './dev-page-file.js';

/** Every dev page loads this, also where a framework writes the HTML. */
const VITE_CLIENT = /\/vite\/dist\/client\/client\.mjs$/;

type Hooks = Pick<Plugin, 'configureServer' | 'load'>;

export function serverSpanHooks(isEnabled: () => boolean): Hooks {
  /** A restart makes the new server before it closes the old, and may use one plugin for both. */
  const running = new Set<Middleware>();
  return {
    configureServer(server) {
      // Vitest runs on a dev server too.
      if (!isEnabled() || server.config.plugins.some(({ name }) => name.startsWith('vitest')))
        return;
      const middleware = start();
      if (!middleware) return;
      running.add(middleware);
      // Not the whole process: in middleware mode the server is the app's, and may not be its only one.
      server.middlewares.use(function tracemarkRequests(request, response, next) {
        middleware.handle(request, response, next);
      });
      const close = server.close.bind(server);
      server.close = () => close().finally(() => (running.delete(middleware), middleware.stop()));
    },
    load: {
      filter: { id: VITE_CLIENT },
      async handler(id) {
        if (!running.size || !VITE_CLIENT.test(id)) return undefined;
        // By path, so that Vite finds no new dependency to bundle and reload the page for.
        const script = JSON.stringify(DEV_PAGE_FILE.replaceAll('\\', '/'));
        return `${await readFile(id, 'utf8')}\nimport ${script};\n`;
      },
    },
  };
}

function start(): Middleware | undefined {
  try {
    return createMiddleware({ log: true, browser: true });
  } catch {
    warnOnce('server spans need Node.js 20.16 or later, and are off.');
  }
}

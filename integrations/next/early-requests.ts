// `next dev` listens before it loads the config, and holds the requests that come in between. Their
// server has emitted them already, so they are met where Next.js hands them to the app's code.
import { IncomingMessage, type ServerResponse } from 'node:http';
import { intercept } from '../../runtime/server/intercept.js';
import type { Middleware } from '../../runtime/server/middleware.js';
import type { App } from './app.js';

type Handler = (incoming: object, response: ServerResponse, ...rest: unknown[]) => unknown;

/** `current` is asked at each request, as Next.js takes its handler once. */
export function meetEarlyRequests(app: App, current: () => Middleware | undefined): void {
  const prototype = serverPrototype(app);
  if (!prototype || !('getRequestHandler' in prototype)) return;
  intercept(prototype, 'getRequestHandler', (args, proceed): Handler => {
    const handler = proceed(args) as Handler;
    return (incoming, response, ...rest) => {
      const next = () => handler(incoming, response, ...rest);
      const middleware = current();
      // Next.js also sends itself mock requests, which are part of a real one.
      return middleware && incoming instanceof IncomingMessage
        ? middleware.handle(incoming, response, next)
        : next();
    };
  });
}

/** The class is not exported. Making one only stores its options. */
function serverPrototype(app: App): object | undefined {
  try {
    const create = app.require('next/dist/server/next') as (options: object) => object;
    return Object.getPrototypeOf(create({ customServer: false, isNextDevCommand: true })) as object;
  } catch {
    // In a Next.js that is built otherwise, an early request is served all the same, but not grouped.
    return undefined;
  }
}

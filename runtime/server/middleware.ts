import type { IncomingMessage, ServerResponse } from 'node:http';
import { builtin } from '../listeners/builtins.js';
import { readerOf } from '../listeners/contexts.js';
import type { Settings } from './model.js';
import { Tracker } from './tracker.js';

export interface Middleware {
  handle(incoming: IncomingMessage, response: ServerResponse, next: () => unknown): unknown;
  stop(): void;
}

/** Traces the requests that it is handed. One that passes several is still traced once. */
export function createMiddleware(settings: Settings): Middleware {
  let tracker: Tracker | undefined = (readerOf('request') as Tracker | undefined) ?? startTracker();
  tracker.users++;
  return {
    handle: (incoming, response, next) =>
      tracker ? tracker.handle(incoming, response, settings, next) : next(),
    stop() {
      if (tracker && !--tracker.users) tracker.stop();
      tracker = undefined;
    },
  };
}

function startTracker(): Tracker {
  const hooks = builtin('async_hooks');
  if (hooks) return new Tracker(new hooks.AsyncLocalStorage());
  throw new Error(
    'tracemark: traceRequests() needs Node.js 20.16 or later. It cannot run in a browser or an edge runtime.',
  );
}

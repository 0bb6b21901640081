import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { checkOptions, type Rule } from '../core/check-options.js';
import { builtin } from '../listeners/builtins.js';
import { intercept } from './intercept.js';
import { createMiddleware } from './middleware.js';
import type { Settings } from './model.js';

export interface RequestOptions {
  /** Prints the call tree of each request that made spans. On unless `false`. */
  log?: boolean;
  /** Lets a page fetch the spans of its own requests, with their props. Off unless `true`. */
  browser?: boolean;
}

const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
/** Node publishes here just before the server emits one of `REQUEST_EVENTS`. */
const CHANNEL = 'http.server.request.start';
const REQUEST_EVENTS: unknown[] = ['request', 'checkContinue', 'checkExpectation'];

/**
 * Groups spans by the request that caused them, for every `node:http` and `node:https` server of
 * the process. Returns the way to stop.
 */
export function traceRequests(options: RequestOptions = {}): () => void {
  checkOptions('traceRequests', options, { log: BOOLEAN, browser: BOOLEAN });
  return traceServers({ log: options.log ?? true, browser: options.browser ?? false }, () => true);
}

export function traceServers(
  settings: Settings,
  isWanted: (server: Server) => boolean,
): () => void {
  const { handle, stop } = createMiddleware(settings);
  const channels = builtin('diagnostics_channel')!;
  const seen = new WeakSet<Server>();
  // Weakly, as a test run opens and drops servers by the thousand.
  const servers = new Set<WeakRef<Server>>();
  const undo = new WeakMap<Server, () => void>();

  // The channel alone could neither keep a question from the app nor end a request's context.
  function onRequest(message: unknown): void {
    const { server } = message as { server: Server };
    if (seen.has(server)) return;
    seen.add(server);
    if (!isWanted(server)) return;
    for (const old of servers) if (!old.deref()) servers.delete(old);
    servers.add(new WeakRef(server));
    const restore = intercept(server, 'emit', (args, proceed) => {
      const [event, incoming, response] = args as [unknown, IncomingMessage, ServerResponse];
      if (!REQUEST_EVENTS.includes(event) || !incoming?.headers || !response) return proceed(args);
      return handle(incoming, response, () => proceed(args));
    });
    undo.set(server, restore);
  }

  channels.subscribe(CHANNEL, onRequest);
  return () => {
    channels.unsubscribe(CHANNEL, onRequest);
    for (const server of servers) undo.get(server.deref()!)?.();
    servers.clear();
    stop();
  };
}

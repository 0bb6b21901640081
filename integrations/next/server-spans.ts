// Under `next dev`, the config is loaded by the process that serves, so its requests are in reach.
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { warnOnce } from '../../runtime/core/warn.js';
import { createMiddleware, type Middleware } from '../../runtime/server/middleware.js';
import type { Settings } from '../../runtime/server/model.js';
import { traceServers } from '../../runtime/server/trace-requests.js';
import { describeApp, isDevServer, type App } from './app.js';
import type { NextConfig } from './config.js';
import { meetEarlyRequests } from './early-requests.js';
import { withPageScript } from './server-page.js';

export interface ServerOptions {
  /** Shows the server's spans in the browser's timeline under `next dev`. Never on in a build. */
  server?: boolean;
  /** Prints the call tree of each request that made spans under `next dev`. */
  log?: boolean;
}

type Options = ServerOptions & { enabled?: boolean; root?: string };

/** Holds the options of a config that is wrapped already. */
const APPLIED = Symbol.for('tracemark.next.server');

export function withServerSpans(
  config: NextConfig & { [APPLIED]?: Options },
  given: Options,
  folder: string | undefined,
  phase: string | undefined,
): NextConfig {
  if (!isDevServer(phase)) return config;
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  const options: Options = { ...config[APPLIED], ...Object.fromEntries(set) };
  const { enabled = true, server = enabled, log = enabled, root } = options;
  const app = describeApp(folder, root, true);
  traceDevRequests({ log, browser: server }, app);
  const marked = { ...config, [APPLIED]: options };
  return enabled || server ? withPageScript(marked, app) : marked;
}

export function checkServerOptions(options: ServerOptions): void {
  for (const key of ['server', 'log'] as const) {
    if (options[key] !== undefined && typeof options[key] !== 'boolean')
      throw new TypeError(`tracemark: \`${key}\` must be true or false.`);
  }
}

/** Next.js may load the config again, and with it this module. The latest settings hold. */
function traceDevRequests(settings: Settings, app: App): void {
  const key = Symbol.for('tracemark.next.tracing');
  const home = process as { [key]?: Middleware };
  if (!(key in home)) meetEarlyRequests(app, () => home[key]);
  const earlier = home[key];
  home[key] = settings.log || settings.browser ? startTracing(settings) : undefined;
  earlier?.stop();
}

function startTracing(settings: Settings): Middleware | undefined {
  try {
    const { handle, stop } = createMiddleware(settings);
    const leaveServers = traceServers(settings, isNextServer());
    return { handle, stop: () => (stop(), leaveServers()) };
  } catch {
    warnOnce('server spans need Node.js 20.16 or later, and are off.');
    return undefined;
  }
}

/** The app may open servers of its own in this process. A custom server's port is not known. */
function isNextServer(): (server: Server) => boolean {
  const { NEXT_PRIVATE_WORKER, PORT, __NEXT_PRIVATE_ORIGIN = '' } = process.env;
  // They differ where Next.js puts a proxy of its own in front.
  const port = NEXT_PRIVATE_WORKER && Number(/:(\d+)$/.exec(__NEXT_PRIVATE_ORIGIN)?.[1] ?? PORT);
  return (server) => !port || (server.address() as AddressInfo | null)?.port === port;
}

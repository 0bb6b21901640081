// Under `next dev`, the config is loaded by the process that serves, so its requests are in reach.
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { warnOnce } from '../../runtime/core/warn.js';
import type { Settings } from '../../runtime/server/model.js';
import { traceServers } from '../../runtime/server/trace-requests.js';
import { describeApp } from './app.js';
import type { NextConfig } from './config.js';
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
  traceDevRequests({ log, browser: server });
  const marked = { ...config, [APPLIED]: options };
  return enabled || server ? withPageScript(marked, describeApp(folder, root, true)) : marked;
}

export function checkServerOptions(options: ServerOptions): void {
  for (const key of ['server', 'log'] as const) {
    if (options[key] !== undefined && typeof options[key] !== 'boolean')
      throw new TypeError(`tracemark: \`${key}\` must be true or false.`);
  }
}

/** NODE_ENV is the user's to set, and tools such as Storybook load the config in the dev phase. */
function isDevServer(phase: string | undefined): boolean {
  if (phase && phase !== 'phase-development-server') return false;
  return !!(process.env.NEXT_PRIVATE_WORKER || process.env.__NEXT_DEV_SERVER);
}

/** Next.js may load the config again, and with it this module. The latest settings hold. */
function traceDevRequests(settings: Settings): void {
  const key = Symbol.for('tracemark.next.requests');
  const home = process as { [key]?: () => void };
  const stopEarlier = home[key];
  try {
    home[key] =
      settings.log || settings.browser ? traceServers(settings, isNextServer()) : undefined;
  } catch {
    warnOnce('server spans need Node.js 20.16 or later, and are off.');
  }
  stopEarlier?.();
}

/** The app may open servers of its own in this process. A custom server's port is not known. */
function isNextServer(): (server: Server) => boolean {
  const port = process.env.NEXT_PRIVATE_WORKER && Number(process.env.PORT);
  return (server) => !port || (server.address() as AddressInfo | null)?.port === port;
}

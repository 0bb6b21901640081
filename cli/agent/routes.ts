// Counts requests apart from their spans, as one that runs only throttled code makes none.
import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { toText } from '../../runtime/core/text.js';
import type { RequestRow } from '../results.js';
import { machineTime } from './protocol.js';

/** A number, a UUID or a long hexadecimal key, as a whole part of a path. */
const ID = /\/(\d+|[\da-f-]{20,})(?=\/|$)/gi;
/** Paths hold other keys too, so there is no end of them. */
const MAX_ROWS = 1000;
const OTHER_REQUESTS = '(other requests)';

/** Gives rows that grow as responses close. */
export function countRoutes(onCounted: () => void): Map<string, RequestRow> {
  const rows = new Map<string, RequestRow>();
  function count(route: string, duration: number): void {
    const name = rows.size < MAX_ROWS || rows.has(route) ? route : OTHER_REQUESTS;
    const row = rows.get(name) ?? { name, count: 0, total: 0, max: 0 };
    row.count++;
    row.total += duration;
    row.max = Math.max(row.max, duration);
    rows.set(name, row);
    onCounted();
  }
  subscribe('http.server.request.start', (message) => {
    const { request, response } = message as { request: IncomingMessage; response: ServerResponse };
    // Now, as routers rewrite the URL.
    const route = routeOf(request);
    const start = machineTime();
    response.once('close', () => count(route, machineTime() - start));
  });
  return rows;
}

/** Without the query, or the host and password that a request to a proxy has. */
function routeOf({ method, url = '' }: IncomingMessage): string {
  const path = url.replace(/[?#].*/s, '').replace(/^\w+:\/\/[^/]*/, '') || '/';
  return toText(`${method} ${path.replace(ID, '/:id')}`);
}

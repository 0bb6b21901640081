// Answers a page that asks for the spans of its requests.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { uptime } from '../core/host.js';
import {
  MAX_IDS,
  PATH_END,
  QUESTION_HEADER,
  type Answer,
  type SentRequest,
} from '../listeners/span-exchange.js';
import type { Shelf } from './shelf.js';

/** The tickets that a request asks this server about. A question for another is the app's to proxy. */
export function questionIn(incoming: IncomingMessage, server: string): string[] | undefined {
  const question = incoming.headers[QUESTION_HEADER];
  if (typeof question !== 'string' || !incoming.url?.endsWith(PATH_END)) return undefined;
  const [asked, ...tickets] = question.split(' ');
  return asked === server ? tickets : undefined;
}

export function answer(
  incoming: IncomingMessage,
  response: ServerResponse,
  tickets: string[],
  shelf: Shelf,
): void {
  const send = (status: number, body: object) => {
    // The CORS rules of a middleware before this one are for the app.
    response.removeHeader('Access-Control-Allow-Origin');
    response.writeHead(status, {
      'Content-Type': 'application/json',
      'Cache-Control': 'no-store',
      'Cross-Origin-Resource-Policy': 'same-origin',
      'X-Content-Type-Options': 'nosniff',
    });
    response.end(JSON.stringify(body));
  };
  if (!isSameOrigin(incoming)) return send(403, { error: 'Spans go to the same origin only.' });
  if (incoming.method !== 'GET' || tickets.length > MAX_IDS)
    return send(400, { error: `Ask with GET, for at most ${MAX_IDS} requests.` });
  const asked = new Set<string>();
  const requests = tickets.map((ticket) => {
    const [id = '', from] = ticket.split('.');
    // Each once, so that an answer is never larger than the shelf.
    return asked.has(id) ? null : (asked.add(id), describe(shelf, id, Number(from)));
  });
  send(200, { now: uptime(), date: Date.now(), requests } satisfies Answer);
}

function isSameOrigin({ headers }: IncomingMessage): boolean {
  const site = headers['sec-fetch-site'];
  if (site) return site === 'same-origin';
  const host = headers.host ?? headers[':authority'];
  return !headers.origin || headers.origin.replace(/^https?:\/\//, '') === host;
}

function describe(shelf: Shelf, id: string, from: number): SentRequest | null {
  const request = shelf.find(id);
  if (request?.parcel?.headSent === undefined) return null;
  const { method, path, status, start, end, isOver, openSpans: unfinished } = request;
  const { headSent, dropped } = request.parcel;
  const spans = request.parcel.spans.slice(from);
  return { method, path, status, start, headSent, end, spans, dropped, unfinished, isOver };
}

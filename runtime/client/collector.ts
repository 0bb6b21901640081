// Asks the server for the spans of each request that came with a ticket, until it has them all.
import {
  MAX_IDS,
  PATH_END,
  QUESTION_HEADER,
  TIMING_NAME,
  type Answer,
} from '../listeners/span-exchange.js';
import { clockOffset, type RoundTrip } from './clock-offset.js';
import { drawRequest } from './draw.js';

const TICKET = /^(\w+)\.([\w-]+)$/;
/** The pause between questions grows while a stream goes on. */
const FIRST_PAUSE = 10;
const LONGEST_PAUSE = 1000;

interface Ticket {
  server: string;
  id: string;
  entry: PerformanceResourceTiming;
  /** How many spans have come. */
  from: number;
  /** Settled once, so that spans which come apart still nest. */
  offset?: number;
}

export interface Collector {
  take(entry: PerformanceResourceTiming): void;
  stop(): void;
}

/** It has one question out at a time, since a page has few connections to share with the app. */
export function createCollector(): Collector {
  const waiting = new Set<Ticket>();
  const stopped = new AbortController();
  // As it is now, so that the app's own wrapper, put on later, sees none of these.
  const send = fetch.bind(globalThis);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let pause = FIRST_PAUSE;
  let isAsking = false;

  function schedule(): void {
    if (!isAsking && waiting.size) timer ??= setTimeout(() => void askNext(), pause);
  }

  async function askNext(): Promise<void> {
    timer = undefined;
    const [first] = waiting;
    const tickets = [...waiting].filter(({ server }) => server === first!.server).slice(0, MAX_IDS);
    for (const ticket of tickets) waiting.delete(ticket);
    pause = waiting.size ? 0 : Math.min(Math.max(pause * 1.5, FIRST_PAUSE), LONGEST_PAUSE);
    isAsking = true;
    try {
      for (const ticket of await ask(tickets)) waiting.add(ticket);
    } catch {
      // The server has gone, and its spans with it.
    }
    isAsking = false;
    if (!stopped.signal.aborted) schedule();
  }

  /** Draws what comes, and gives the tickets that have more to come. */
  async function ask(tickets: Ticket[]): Promise<Ticket[]> {
    const { server, entry } = tickets[0]!;
    const { origin, pathname } = new URL(entry.name);
    const question = [server, ...tickets.map(({ id, from }) => `${id}.${from}`)].join(' ');
    const asked = performance.now();
    const response = await send(origin + pathname.replace(/\/$/, '') + PATH_END, {
      headers: { [QUESTION_HEADER]: question },
      redirect: 'error',
      signal: stopped.signal,
    });
    const heard = performance.now();
    const { now, date, requests } = (await response.json()) as Answer;
    const byWallClocks = date - now - (Date.now() - performance.now());
    const trips: RoundTrip[] = [{ asked, received: now, answered: now, heard }];
    return tickets.filter((ticket, index) => {
      const request = requests[index];
      if (!request) return false;
      ticket.offset ??= clockOffset([...trips, ...tripOf(ticket.entry, request)], byWallClocks);
      ticket.from += request.spans.length;
      drawRequest(request, ticket.offset);
      return !request.isOver;
    });
  }

  return {
    take(entry) {
      const tickets = ticketsOf(entry);
      if (!tickets.length) return;
      for (const ticket of tickets) waiting.add(ticket);
      if (pause > FIRST_PAUSE) {
        clearTimeout(timer);
        [timer, pause] = [undefined, FIRST_PAUSE];
      }
      schedule();
    },
    stop() {
      stopped.abort();
      clearTimeout(timer);
    },
  };
}

function ticketsOf(entry: PerformanceResourceTiming): Ticket[] {
  // From the cache comes the ticket of an earlier request.
  if (!entry.transferSize && !entry.workerStart) return [];
  if (!entry.name.startsWith(`${location.origin}/`) || entry.name.endsWith(PATH_END)) return [];
  return (entry.serverTiming ?? []).flatMap(({ name, description }) => {
    const [, server, id] = (name === TIMING_NAME && TICKET.exec(description)) || [];
    return server && id ? [{ server, id, entry, from: 0 }] : [];
  });
}

function tripOf(
  entry: PerformanceResourceTiming & { finalResponseHeadersStart?: number },
  { start, headSent }: { start: number; headSent: number },
): RoundTrip[] {
  // `responseStart` may be that of an early hint.
  const heard = entry.finalResponseHeadersStart || entry.responseStart;
  // A service worker's times are not the network's.
  if (entry.workerStart || !heard) return [];
  return [{ asked: entry.requestStart, received: start, answered: headSent, heard }];
}

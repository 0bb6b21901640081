import type { ServerResponse } from 'node:http';
import { intercept } from './intercept.js';

const NAME = 'Server-Timing';

type Pair = [name: unknown, value: unknown];

/**
 * Appends an entry, if `entry` gives one, as the head is written. Any sooner, the app would see it,
 * and would replace it or leave out its own.
 */
export function appendServerTiming(
  response: ServerResponse,
  entry: () => string | undefined,
): void {
  intercept(response, 'writeHead', (args, proceed) => {
    const text = !response.headersSent && entry();
    if (!text) return proceed(args);
    // A call that threw may have left the entry there.
    const after = (value: unknown) => [...[value ?? []].flat().filter((v) => v !== text), text];
    const at = args[2] ? 2 : 1;
    const headers = args[at];
    if (typeof headers !== 'object' || !headers) {
      response.setHeader(NAME, after(response.getHeader(NAME)) as string[]);
      return proceed(args);
    }
    // Headers given here replace those that were set, and `setHeader` would change how Node reads them.
    const [pairs, restore] = toPairs(headers);
    const theirs = pairs.findLast(([name]) => String(name).toLowerCase() === 'server-timing');
    if (!theirs) pairs.push([NAME, after(response.getHeader(NAME))]);
    else if (theirs[1] !== undefined) theirs[1] = after(theirs[1]);
    return proceed(args.with(at, restore(pairs)));
  });
}

/** Node takes an object, a list of pairs, or names and values in turn. */
function toPairs(headers: object): [Pair[], restore: (pairs: Pair[]) => object] {
  if (!Array.isArray(headers)) return [Object.entries(headers), Object.fromEntries];
  if (Array.isArray(headers[0])) return [headers.map((pair: Pair) => [...pair]), (pairs) => pairs];
  const pairs = headers.flatMap((_, at) => (at % 2 ? [] : [headers.slice(at, at + 2) as Pair]));
  return [pairs, (changed) => changed.flat()];
}

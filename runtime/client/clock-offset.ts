/** A message there and one back: when each left and arrived, on the clock of that side. */
export interface RoundTrip {
  asked: number;
  received: number;
  answered: number;
  heard: number;
}

/** `Date.now()` counts whole milliseconds, and a page's clock is coarse on purpose. */
const TOLERANCE = 1;

/**
 * What to add to the server's times to get the page's. No message arrives before it leaves, so each
 * trip bounds the offset from both sides. A busy server makes those bounds wide, but on one machine
 * the wall clocks agree, so their word is taken wherever the bounds allow it.
 */
export function clockOffset(trips: RoundTrip[], byWallClocks: number): number {
  const least = Math.max(...trips.map(({ asked, received }) => asked - received));
  const most = Math.min(...trips.map(({ heard, answered }) => heard - answered));
  const agrees = byWallClocks >= least - TOLERANCE && byWallClocks <= most + TOLERANCE;
  return agrees ? Math.min(Math.max(byWallClocks, least), most) : (least + most) / 2;
}

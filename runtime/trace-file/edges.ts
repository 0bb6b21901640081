// A clock gives many calls the same time: Chromium's moves in steps of 0.1 ms. Viewers nest by time
// alone, and cannot tell which of two such calls is inside the other, so no two edges may coincide.
import type { Interval, Placed } from './lanes.js';

/** How far, in microseconds, an edge may be pushed past later readings in whole steps. */
const SLACK = 10;

/** The step where whole ones would stretch the trace. It is exact in binary and in nanoseconds. */
const FINE_STEP = 1 / 8;

type Edge = [span: Interval, side: 'start' | 'end'];

/** Moves each edge that is not after the one before it in its lane to just after that one. */
export function separateEdges(placed: Placed<Interval>[]): void {
  for (const edges of edgesByLane(placed)) {
    const times = edges.map(([span, side]) => span[side]);
    let last = -1;
    let nextReading = 0;
    edges.forEach(([span, side], index) => {
      const time = times[index]!;
      while (times[nextReading]! <= time) nextReading++;
      const limit = Math.max(times[nextReading] ?? Infinity, time + SLACK);
      const hasRoom = last + nextReading - index < limit;
      span[side] = last = Math.max(time, hasRoom ? Math.floor(last) + 1 : last + FINE_STEP);
    });
  }
}

/** For each lane, the starts and ends of its spans in the order in which they happened. */
function edgesByLane(placed: Placed<Interval>[]): Edge[][] {
  const below = new Map<Placed<Interval> | undefined, Placed<Interval>[]>();
  for (const slot of placed) {
    if (!below.get(slot.above)?.push(slot)) below.set(slot.above, [slot]);
  }
  const lanes: Edge[][] = [];
  // A loop, as calls may nest deeper than this function could recurse.
  const pending: [Placed<Interval>, Edge[1]][] = [];
  const schedule = (above?: Placed<Interval>) => {
    for (const slot of below.get(above)?.reverse() ?? []) {
      pending.push([slot, 'end'], [slot, 'start']);
    }
  };
  schedule();
  for (let next; (next = pending.pop());) {
    const [slot, side] = next;
    (lanes[slot.lane] ??= []).push([slot.span, side]);
    if (side === 'start') schedule(slot);
  }
  return lanes;
}

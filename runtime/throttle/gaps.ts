// A timed call keeps what the estimates of its untimed callees leave, and so all their errors. To
// check that, its own code is sampled too: the gaps between those calls, in short bursts.
import { atLeastZero } from '../core/clock.js';
import { isClockFine } from './clock-trials.js';
import { CHECK_MS, type Books, type Payer, type Sample } from './model.js';
import { addLump } from './pauses.js';

const BURST_GAPS = 48;
/** The first gaps of a burst bring its code back into the processor's caches. */
const WARM_UP_GAPS = 8;
const BURST_EVERY_MS = 1;
/** For a while after a lump they come faster, to see where the next ones fall. */
const ALERT_MS = 250;
const ALERT_BURST_EVERY_MS = 0.25;
/** Fewer calls than this give errors too small to be worth a burst. */
const MIN_CALLS = 2048;
/** Bursts are of no use among more sites than this, or once they have so often told too little. */
const MAX_SITES = 32;
const MAX_MISSES = 64;
/** The share of the calls that may have gaps which nothing tells of. */
const MAX_UNSEEN_SHARE = 0.1;

/** Whether to time the gap after a call that has just ended. */
export function wantsGap(books: Books, { gate, tally, weight, below }: Sample): boolean {
  if (below !== undefined) return false;
  if (books.gapsLeft > 0) return true;
  const every = books.time - books.lumpAt < ALERT_MS ? ALERT_BURST_EVERY_MS : BURST_EVERY_MS;
  // An untimed call ends unseen, so after its callee it would be taken for the timed call.
  const isDue =
    weight > 0 &&
    gate.nested === false &&
    tally.calls >= MIN_CALLS &&
    tally.payer.tallies.size <= MAX_SITES &&
    tally.payer.misses < MAX_MISSES &&
    books.time - books.burstAt > every &&
    // A coarse clock would need far more gaps than can be afforded.
    isClockFine(books);
  if (!isDue) return false;
  books.burstAt = books.time;
  books.gapsLeft = BURST_GAPS;
  return true;
}

/** Takes note of a reading on the way into a call, or as the running span changes. */
export function passTo(books: Books, time: number, isEdge: boolean): void {
  const passed = atLeastZero(time - books.time);
  const { gapAfter } = books;
  if (isEdge || books.atEdge) books.unsure += passed;
  else if (passed > CHECK_MS) addLump(books, passed);
  else if (gapAfter !== undefined && books.gapsLeft <= BURST_GAPS - WARM_UP_GAPS) {
    const gap = passed - books.stretchCost;
    // The longest is left out. Alone it is most often a pause, and would stand for many gaps.
    const counted = Math.min(gap, gapAfter.longestGap);
    gapAfter.longestGap = Math.max(gap, gapAfter.longestGap);
    gapAfter.gaps++;
    gapAfter.gapSum += counted;
    gapAfter.gapSquares += counted * counted;
    gapAfter.payer.hasNewGaps = true;
  }
  books.time = time;
  books.atEdge = isEdge;
  if (gapAfter === undefined) return;
  books.gapAfter = undefined;
  books.gapsLeft--;
  books.floor = 0;
}

/** The payer's own time by its gaps, unless they tell of too few of its calls. */
export function sumGaps({ tallies }: Payer): { time: number; variance: number } | undefined {
  let [time, variance, seen, unseen] = [0, 0, 0, 0];
  for (const [gate, { calls, gaps, gapSum, gapSquares }] of tallies) {
    // No gap of the payer's follows a callee, so those cancel out.
    unseen -= calls * gate.meanCallees;
    if (gate.nested || gaps < BURST_GAPS) {
      unseen += calls;
      continue;
    }
    const mean = gapSum / gaps;
    seen += calls;
    time += calls * mean;
    variance += (calls ** 2 * atLeastZero(gapSquares / gaps - mean ** 2)) / gaps;
  }
  if (Math.abs(unseen) < seen * MAX_UNSEEN_SHARE) return { time: atLeastZero(time), variance };
}

// Learns what a reading of the clock costs, and how fine the clock is.
import { now } from '../core/clock.js';
import type { Books } from './model.js';

const FINE_STEP_MS = 0.001;
/** A longer step is taken for a pause. */
const MAX_STEP_MS = 1.25;
/** A coarse clock takes many trials to show its cost. A fine one can follow the machine's speed. */
const MEAN_OF_COARSE_TRIALS = 65_536;
const MEAN_OF_FINE_TRIALS = 1024;
/** Our own work on the way to and from a reading slows down as that does, but takes no more than this. */
const MAX_WAY_MS = 0.00003;

export function isClockFine({ clockStep }: Books): boolean {
  return clockStep > 0 && clockStep < FINE_STEP_MS;
}

/** Reads the clock again at once, to learn its cost and its step. */
export function tryClock(books: Books, start: number, time: number): void {
  const step = now(true) - time;
  const moved = step || time - start;
  if (moved > 0 && moved < (books.clockStep || MAX_STEP_MS)) books.clockStep = moved;
  const memory = isClockFine(books) ? MEAN_OF_FINE_TRIALS : MEAN_OF_COARSE_TRIALS;
  const pull = 1 / Math.min((++books.clockTrials + 3) / 4, memory);
  // A reading that was interrupted would be taken off thousands of samples.
  const most = (isClockFine(books) ? 4 : 1.5) * books.clockStep;
  if (step >= 0) books.clockCost += (Math.min(step, most) - books.clockCost) * pull;
  books.stretchCost = books.clockCost + Math.min(books.clockCost / 8, MAX_WAY_MS);
}

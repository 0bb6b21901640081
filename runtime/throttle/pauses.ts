// A pause seldom hits a sample, so the estimates leave it out. The few that do tell how much the
// machine pauses, and that much of the time which no one can account for is shared out.
import { CHECK_MS, type Books, type Sample } from './model.js';

/** In time that was watched. Older calls fade. */
const MEMORY_MS = 500;
/** One pause proves no more than this. */
const MAX_PAUSE_MS = 10;
/** Few pauses are seen, and about half of those do not count. */
const MARGIN = 4;

/** For a call that was timed from end to end, with no span inside it. */
export function watch(books: Books, { gate, weight, start }: Sample, end: number): void {
  const duration = end - start;
  // In a burst, a call that is no sample adds nothing to an estimate.
  if (weight === 0 && end - books.time > CHECK_MS) books.lumps += end - books.time;
  if (duration > CHECK_MS) {
    // A site's own slow calls keep to it, and pauses wander.
    if (books.lastHeldUp !== undefined && books.lastHeldUp !== gate)
      books.paused += Math.min(duration, MAX_PAUSE_MS);
    books.lastHeldUp = gate;
  } else if ((books.watched += duration) > MEMORY_MS) {
    books.watched /= 2;
    books.paused /= 2;
  }
}

/** The most that pauses are likely to have added to this much running. */
export function mostPauses({ paused, watched }: Books, time: number): number {
  return watched > 0 ? (MARGIN * time * paused) / watched : 0;
}

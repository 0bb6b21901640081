// A long time between two readings is a lump: a pause of the machine, a rare slow call, or the
// payer's own work. The few that fall where the clock is watching tell what the others are.
import { CHECK_MS, NO_TIME, type Books, type Payer, type Sample, type Sightings } from './model.js';

/** Lumps tell only of others of their size, so that collections do not explain longer work away. */
const SIZES_MS = [3, 8, 20, 50];
/** In time that was watched. Older sightings fade. */
const MEMORY_MS = 500;
/** Few pauses are seen, so their rate is rough. */
const MARGIN = 2;
/** Short pauses that take less than this share of the time are too few to give a rate. */
const RARE_SHARE = 0.02;
const SHORT_SIZES = 2;
/** Gaps hold own work if they get this many times their due of lumps. Our own steps add to that due. */
const OWN_WORK_TIMES = 3;
const STEPS_DUE = 0.08;

export function noSightings(): Sightings[] {
  return SIZES_MS.map(() => ({ pauses: NO_TIME, inCalls: NO_TIME, inGaps: NO_TIME }));
}

/** -1 for a lump that is too long to be taken for a pause. */
function sizeOf(lump: number): number {
  return SIZES_MS.findIndex((size) => lump < size);
}

export function addLump(books: Books, lump: number): void {
  const { payer } = books;
  const size = sizeOf(lump);
  if (!payer || size < 0) return void (books.unsure += lump);
  (payer.lumps ??= SIZES_MS.map(() => NO_TIME))[size]! += lump;
  payer.hasNewLumps = true;
  books.lumpAt = books.time + lump;
  if (!books.gapsLeft) return;
  books.sightings[size]![books.gapAfter ? 'inGaps' : 'inCalls'] += lump;
  if (books.gapAfter) books.lastHeldUp = null;
}

/**
 * For a call that was timed from end to end, with no span inside it. A site's own slow calls keep
 * to it and pauses wander, so the site that had the latest lump is no witness.
 */
export function watch(books: Books, { gate, weight, start }: Sample, end: number): void {
  const duration = end - start;
  const isWitness = books.lastHeldUp !== gate;
  if (duration > CHECK_MS) {
    // A call that is no sample adds nothing to an estimate.
    if (weight === 0 && end - books.time > CHECK_MS) addLump(books, end - books.time);
    const seen = books.sightings[sizeOf(duration)];
    if (seen && isWitness && books.lastHeldUp !== undefined) seen.pauses += duration;
    books.lastHeldUp = gate;
  } else if (isWitness && (books.watched += duration) > MEMORY_MS) {
    books.watched /= 2;
    for (const seen of books.sightings) {
      seen.pauses /= 2;
      seen.inCalls /= 2;
      seen.inGaps /= 2;
    }
  }
}

/** The most that pauses like this `lump` are likely to have added to so much `time`. */
export function mostPauses(books: Books, lump: number, time: number): number {
  return mostOfSize(books, sizeOf(lump), time);
}

function mostOfSize({ sightings, watched }: Books, size: number, time: number): number {
  return watched > 0 ? (MARGIN * time * (sightings[size]?.pauses ?? 0)) / watched : 0;
}

/** How much of the payer's lumps is pauses, in its `running` time, of which its calls have `share`. */
export function sumPauses(books: Books, { lumps }: Payer, running: number, share: number): number {
  const hasSeenOne = books.sightings.some(({ inCalls }) => inCalls > 0);
  let sum = 0;
  for (const [size, { inCalls, inGaps }] of books.sightings.entries()) {
    const hasOwnWork = inGaps > inCalls * OWN_WORK_TIMES * ((1 - share) / share + STEPS_DUE);
    const likely = (lumps?.[size] ?? 0) * (hasOwnWork ? inCalls / (inCalls + inGaps) / share : 1);
    const rare = hasSeenOne && size < SHORT_SIZES ? RARE_SHARE * running : 0;
    sum += Math.min(likely, Math.max(mostOfSize(books, size, running), rare));
  }
  return sum;
}

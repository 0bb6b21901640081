// Checks a payer's estimates against the time that passed, and against its gaps.
import { atLeastZero } from '../core/clock.js';
import { sumGaps } from './gaps.js';
import type { Books, Gate, Payer, Tally } from './model.js';
import { mostPauses } from './pauses.js';

/** How far an estimate may be off: by this for each stretch of its code, and by this share. */
const STRETCH_DOUBT_MS = 0.00004;
const DOUBT_SHARE = 0.05;

export function reconcile(books: Books, payer: Payer): void {
  const running = Math.max(payer.time - payer.lumps, payer.estimate);
  const allPauses = Math.min(payer.lumps, mostPauses(books, running));
  const correction = payer.hasNewGaps ? correctionByGaps(payer, allPauses) : payer.correction;
  const pauses = allPauses && (allPauses * (payer.estimate + correction)) / running;
  payer.debt += correction + pauses - payer.correction - payer.pauses;
  payer.correction = correction;
  payer.pauses = pauses;
  payer.hasNewGaps = false;
}

/** As far as the gaps prove the estimates wrong, and no further than those are in doubt. */
function correctionByGaps(payer: Payer, allPauses: number): number {
  const own = sumGaps(payer);
  if (!own) return 0;
  const excess = payer.time - allPauses - payer.estimate - own.time;
  // All this may be own work that no gap has seen.
  const unsure = payer.edges + payer.lumps - allPauses;
  const proven = atLeastZero(excess - unsure) - atLeastZero(-excess);
  const doubt = sumDoubt(payer);
  return Math.max(-doubt, Math.min(proven / (1 + own.variance / doubt ** 2), doubt));
}

/** Adds to each tally its part of what `reconcile` has added to their sum. */
export function spreadCorrections(payer: Payer): void {
  const { tallies, correction, pauses } = payer;
  if (!correction && !pauses) return;
  const doubt = sumDoubt(payer);
  let usual = 0;
  for (const [gate, tally] of tallies) {
    tally.estimate = atLeastZero(tally.estimate + (correction * doubtOf(gate, tally)) / doubt);
    usual += usualOf(tally);
  }
  if (usual)
    for (const tally of tallies.values()) tally.estimate += (pauses * usualOf(tally)) / usual;
}

function usualOf({ estimate, oddSelf }: Tally): number {
  return atLeastZero(estimate - oddSelf);
}

function sumDoubt({ tallies }: Payer): number {
  let doubt = 0;
  for (const [gate, tally] of tallies) doubt += doubtOf(gate, tally);
  return doubt;
}

function doubtOf({ meanCallees }: Gate, { calls, estimate }: Tally): number {
  return calls * (1 + meanCallees) * STRETCH_DOUBT_MS + estimate * DOUBT_SHARE;
}

// Checks a payer's estimates against the time that passed, and against its gaps.
import { atLeastZero } from '../core/clock.js';
import { sumGaps } from './gaps.js';
import type { Books, Gate, Payer, Tally } from './model.js';
import { sumPauses } from './pauses.js';

/** How far an estimate may be off: by this for each stretch of its code, and by this share. */
const STRETCH_DOUBT_MS = 0.00004;
const DOUBT_SHARE = 0.05;

export function reconcile(books: Books, payer: Payer): void {
  const lumps = payer.lumps?.reduce((sum, time) => sum + time) ?? 0;
  const running = Math.max(payer.time - lumps, payer.estimate);
  const allPauses = payer.estimate && sumPauses(books, payer, running, payer.estimate / running);
  if (payer.hasNewGaps)
    payer.correction = correctionByGaps(
      payer,
      payer.time - allPauses,
      payer.unsure + lumps - allPauses,
    );
  payer.pauses = allPauses && (allPauses * (payer.estimate + payer.correction)) / running;
  payer.hasNewGaps = payer.hasNewLumps = false;
}

/**
 * As far as the gaps prove the estimates wrong, and no further than those are in doubt. Of the
 * `time` that was no pause, all that is `unsure` may be own work which no gap has seen.
 */
function correctionByGaps(payer: Payer, time: number, unsure: number): number {
  const own = sumGaps(payer);
  payer.misses = own ? 0 : payer.misses + 1;
  if (!own) return 0;
  const excess = time - payer.estimate - own.time;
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

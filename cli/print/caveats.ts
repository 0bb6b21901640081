import type { Remedies } from '../../runtime/summary/format.js';
import type { Results } from '../results.js';

const MAX_NAMES = 3;

const UNDER_RUN: Remedies = {
  noThrottle: 'run with --no-throttle',
  awaitAll: `Set TRACEMARK_OPTIONS='{"defaults":{"await":true}}'`,
};

/** None for a file of `record()`, whose maker has the plugin's options. */
export function remediesFor({ isOfRun }: Results): Remedies | undefined {
  return isOfRun ? UNDER_RUN : undefined;
}

/** How the figures fall short of every call, exactly timed. `quote` makes a name safe to print. */
export function caveatsOf(results: Results, quote: (name: string) => string): string[] {
  const { basis, dropped, incomplete } = results;
  const caveats: string[] = [];
  if (basis === 'spans') {
    caveats.push(
      'Not exact: this file has no summary, so the figures come from its spans. Calls that min or sample left out are missing.',
    );
  } else if (basis === 'devtools') {
    caveats.push(
      "Not exact: the figures come from a DevTools recording's custom tracks. Calls that were not drawn are missing, and callers and self are judged by time alone.",
    );
  }
  if (dropped) {
    const spans = dropped === 1 ? 'span was' : 'spans were';
    const effect =
      basis === 'calls' ? ' from the file; the figures count them' : ', and are not counted';
    caveats.push(`${dropped.toLocaleString('en-US')} older ${spans} dropped${effect}.`);
  }
  if (incomplete.length) {
    const names = incomplete.slice(0, MAX_NAMES).map(quote).join(', ');
    const others =
      incomplete.length > MAX_NAMES ? ` and ${incomplete.length - MAX_NAMES} more` : '';
    caveats.push(
      `Not exact: the last calls of ${names}${others} may be missing (killed, or still running).`,
    );
  }
  return caveats;
}

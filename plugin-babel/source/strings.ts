import { distance } from 'fastest-levenshtein';

const MAX_QUOTED_LENGTH = 60;
const MAX_TYPO_DISTANCE = 2;

/** Lengths count code points, so that both compilers agree on them. */
export function isLongerThan(text: string, limit: number): boolean {
  return text.length > limit && [...text.slice(0, limit * 2 + 1)].length > limit;
}

export function truncate(text: string, limit: number): string {
  if (!isLongerThan(text, limit)) return text;
  return `${[...text.slice(0, limit * 2)].slice(0, limit - 1).join('')}…`;
}

/** Keeps lines, tabs and columns, and takes from the rest any power over a terminal. */
export function withoutControls(text: string): string {
  return text.replace(/(?![\t\n\r])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

/** The user's text, fit for a message. */
export function quote(text: string): string {
  return `\`${withoutControls(truncate(text, MAX_QUOTED_LENGTH)).replace(/[\t\n\r]/g, ' ')}\``;
}

/** "Did you mean …? " for the nearest candidate, or nothing if none is near. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  let best: string | undefined;
  let bestDistance = Math.min(MAX_TYPO_DISTANCE + 1, word.length);
  for (const candidate of word.length > MAX_QUOTED_LENGTH ? [] : candidates) {
    const candidateDistance = distance(word.toLowerCase(), candidate.toLowerCase());
    if (candidateDistance < bestDistance) [best, bestDistance] = [candidate, candidateDistance];
  }
  return best === undefined ? '' : `Did you mean \`${best}\`? `;
}

// Tells a mistyped tag from the tags of other tools.
import { distance } from 'fastest-levenshtein';

const TAGS = ['trace', 'trace-file', 'trace-ignore', 'trace-statement'];
/** One slip away from `trace`, but meant as they stand. */
const OTHER_WORDS = /^(track.*|tracer|traced|trade|truce|tract|trace?y|trance|trice)$/;

/** Matches the start of every tag and near miss. Turbopack reads it too, so it has no look-around. */
export const TAG_START = /@(?:trac|rtace|tarce|trcae|t.?r?ace|tr.?a?ce|tra.?c?e)/i;

/** The tag that `word`, which is none, was probably meant to be. */
export function intendedTag(word: string): string | undefined {
  const lowerCase = word.toLowerCase();
  if (TAGS.includes(lowerCase) || OTHER_WORDS.test(lowerCase) || !/^r?t/.test(lowerCase))
    return undefined;
  // As in `@trace-ignore-next-line`.
  if (lowerCase.startsWith('trace-ignore-')) return 'trace-ignore';
  const letters = (text: string) => text.replace(/[-_]/g, '');
  return TAGS.find((tag) => isOneSlipApart(letters(lowerCase), letters(tag)));
}

function isOneSlipApart(typed: string, meant: string): boolean {
  const at = [...meant].findIndex((letter, index) => letter !== typed[index]);
  const swapped =
    meant.slice(0, at) + meant.charAt(at + 1) + meant.charAt(at) + meant.slice(at + 2);
  return (
    typed === swapped || (Math.abs(typed.length - meant.length) < 2 && distance(typed, meant) < 2)
  );
}

/** The tag that `@trace` and the text after it would be with a hyphen between them. */
export function tagWithoutHyphen(rest: string): string | undefined {
  const joined = `trace-${rest.replace(/^[\s:]+/, '').toLowerCase()}`;
  return TAGS.find((tag) => tag === joined);
}

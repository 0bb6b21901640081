/** Longer text is no slip of the hand, and would take long to compare. */
const MAX_LENGTH = 300;

/** The candidate that `word` is most likely a slip for, if any is near. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_LENGTH) return undefined;
  const typed = word.toLowerCase();
  let least = Math.max(1, Math.floor(word.length / 3)) + 1;
  let best: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    const edits = distance(typed, candidate.toLowerCase());
    if (edits < least) [least, best] = [edits, candidate];
  }
  return best;
}

/** Two neighbours that have changed places count as one edit. */
function distance(from: string, to: string): number {
  let older: number[] = [];
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const replaced = above[j - 1]! + (from[i - 1] === to[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      row[j] = Math.min(replaced, above[j]! + 1, row[j - 1]! + 1);
      if (isSwap) row[j] = Math.min(row[j]!, older[j - 2]! + 1);
    }
    [older, above] = [above, row];
  }
  return above[to.length]!;
}

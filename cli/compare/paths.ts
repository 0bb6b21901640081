// Two checkouts in different folders may give one file two paths, which end alike.
import type { Pair } from './model.js';

/** No path is told from another by more of its parts. */
const MAX_PARTS = 32;

/**
 * Gives the later path for each earlier one that has gone. A pair has the longest ending that no
 * other file shares, and a name in common.
 */
export function pairFiles([before, after]: Pair<Map<string, Set<string>>>): Map<string, string> {
  const gone = new Set([...before.keys()].filter((file) => !after.has(file)));
  const come = new Set([...after.keys()].filter((file) => !before.has(file)));
  const pairs = new Map<string, string>();
  for (let parts = MAX_PARTS; parts > 0 && gone.size && come.size; parts--) {
    const later = byEnding(come, parts);
    for (const [ending, [from, ...rivals]] of byEnding(gone, parts)) {
      const [to, ...others] = later.get(ending) ?? [];
      if (!from || !to || rivals.length || others.length) continue;
      if (![...before.get(from)!].some((name) => after.get(to)!.has(name))) continue;
      pairs.set(from, to);
      gone.delete(from);
      come.delete(to);
    }
  }
  return pairs;
}

function byEnding(files: Set<string>, parts: number): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const file of files) {
    const ending = file.split('/').slice(-parts).join('/');
    if (!groups.get(ending)?.push(file)) groups.set(ending, [file]);
  }
  return groups;
}

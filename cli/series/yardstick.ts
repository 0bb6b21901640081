// A fixed piece of work, timed beside each run: it tells a slower machine from slower code.
// Files of different releases are compared by it, so other work needs another field in the file.

const WARM_UP_SLICES = 30;
const SLICES = 9;

let isWarm = false;

/** Milliseconds for one slice: the median, as any one of them may lose its turn on the CPU. */
export function timeYardstick(): number {
  if (!isWarm) for (let slice = 0; slice < WARM_UP_SLICES; slice++) timeSlice();
  isWarm = true;
  return Array.from({ length: SLICES }, timeSlice).sort((a, b) => a - b)[SLICES >> 1]!;
}

/** Strings, objects and native code, as in a program: bare arithmetic hardly feels a busy core. */
function timeSlice(): number {
  const start = performance.now();
  const items = Array.from({ length: 500 }, (_, id) => ({ id, key: `k${(id * 7919) % 503}` }));
  const copies = JSON.parse(JSON.stringify(items)) as typeof items;
  copies.sort((a, b) => (a.key < b.key ? -1 : 1));
  new Set(copies.map(({ key }) => key.toUpperCase())).clear();
  return performance.now() - start;
}

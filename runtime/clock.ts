let reading: boolean | undefined;

/** Looks `performance` up on every read, because fake timers swap the whole object. */
export function now(): number {
  // A stubbed clock may itself be traced.
  if (reading) return 0;
  reading = true;
  let time: number;
  try {
    time = +performance.now() || 0;
  } catch {
    time = Date.now();
  }
  reading = false;
  return time;
}

/** A faked clock can run backwards. */
export function atLeastZero(time: number): number {
  return time > 0 ? time : 0;
}

let reading: boolean | undefined;

/** Looks `performance` up on every read, because fake timers swap the whole object. */
export function now(): number {
  // A stubbed clock may itself be traced.
  if (reading) return 0;
  reading = true;
  try {
    return +performance.now() || 0;
  } catch {
    return Date.now();
  } finally {
    reading = false;
  }
}

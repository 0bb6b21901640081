import { state } from './state.js';

/** A faked clock can run backwards. */
export function atLeastZero(time: number): number {
  return time > 0 ? time : 0;
}

let reading: boolean | undefined;

/**
 * Looks `performance` up anew, because fake timers swap the whole object. That is a fair part of
 * the cost, so the end of a running stretch asks for the `sameClock` as its beginning.
 */
export function now(sameClock?: boolean): number {
  // A stubbed clock may itself be traced.
  if (reading === true) return 0;
  reading = true;
  try {
    return +(sameClock === true ? state.clock! : (state.clock = performance)).now() || 0;
  } catch {
    return Date.now();
  } finally {
    reading = false;
  }
}

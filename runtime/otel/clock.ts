// The SDK dates each of its spans by `Date.now()`, in whole milliseconds, and times it from there by
// `performance.now()`. So each has a clock of its own, and a child fits inside it only on that clock.
import type { HrTime, Span as OtelSpan } from '@opentelemetry/api';
import { timeOrigin, uptime } from '../core/host.js';

/** Less of a difference between the two clocks is rounding. */
const TOLERANCE = 2;

/** Gives the milliseconds to add to the times of spans under `parent`. */
export function createClockMatcher(): (parent: OtelSpan | undefined) => number {
  let drift = 0;
  return (parent) => {
    // No public field says at which `performance.now()` a span began.
    const offset: unknown = parent && Reflect.get(parent, '_performanceOffset');
    if (Number.isFinite(offset)) return offset as number;
    // The wall clock may have been set, or the machine may have slept.
    const before = uptime();
    const wall = Date.now() - timeOrigin();
    const [least, most] = [wall - uptime(), wall + 1 - before];
    if (drift < least - TOLERANCE || drift > most + TOLERANCE) drift = (least + most) / 2;
    return drift;
  };
}

/** Given plain numbers, the SDK would shift each span by up to 1 ms, and so out of its parent. */
export function toHrTime(time: number): HrTime {
  const origin = timeOrigin();
  const rest = (origin % 1000) + time;
  const seconds = Math.floor(rest / 1000);
  return [Math.floor(origin / 1000) + seconds, Math.floor((rest - seconds * 1000) * 1e6)];
}

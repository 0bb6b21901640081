// A subtree that suspends before its first commit loses all state, so the start of its wait is
// kept on the boundary that shows the fallback, and goes when that does.
import { boundaryAbove, showsFallback, suspendedTo, type Fiber } from './fiber.js';

type Waits = Map<string, number>;

const waitsByBoundary = new WeakMap<Fiber, Waits>();

/** Called as React leaves a subtree. Notes the time if it suspended to a boundary outside. */
export function noteSuspension(fiber: Fiber, name: string, start: number): void {
  const boundary = boundaryAbove(fiber);
  if (!boundary || !suspendedTo(boundary, fiber)) return;
  const waits = waitsBehind(boundary) ?? new Map<string, number>();
  if (!waits.has(name)) waits.set(name, start);
  waitsByBoundary.set(boundary, waits);
  if (boundary.alternate) waitsByBoundary.set(boundary.alternate, waits);
}

/** Called on commit. Gives the start of the wait that this commit ends, if there is one. */
export function endOuterWait(fiber: Fiber, name: string): number | undefined {
  const boundary = boundaryAbove(fiber);
  const waits = boundary && waitsBehind(boundary);
  // Others of the same name may be in this commit.
  if (waits?.has(name)) void Promise.resolve().then(() => waits.clear());
  return waits?.get(name);
}

/** Notes count only if the boundary was showing its fallback when this render began. */
function waitsBehind({ alternate }: Fiber): Waits | undefined {
  return showsFallback(alternate) ? waitsByBoundary.get(alternate!) : undefined;
}

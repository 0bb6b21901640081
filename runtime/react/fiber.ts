// All that is known here of React's private tree, which is the same in React 18 and 19. No public
// API tells whether a subtree rendered or suspended, or in production that it was committed.
import type { Component } from 'react';

export interface Fiber {
  tag: number;
  flags: number;
  index: number;
  return: Fiber | null;
  child: Fiber | null;
  sibling: Fiber | null;
  /** React keeps two fibers a node, and builds each render on the one that is not on screen. */
  alternate: Fiber | null;
  deletions: Fiber[] | null;
  memoizedProps: unknown;
  memoizedState: unknown;
}

const HOST_TAGS = [5, 6, 26, 27];
const SUSPENSE_TAG = 13;
const OFFSCREEN_TAG = 22;

const PERFORMED_WORK = 1;
const UPDATE = 4;
const INCOMPLETE = 1 << 15;
const SHOULD_CAPTURE = 1 << 16;

/** Server rendering has no fibers. */
export function fiberOf(instance: Component): Fiber | undefined {
  const fiber = (instance as { _reactInternals?: Fiber })._reactInternals;
  return fiber && 'tag' in fiber ? fiber : undefined;
}

/** The one of a pair that React has just worked on. Both had `formerChild` when it began. */
export function workedOn(fiber: Fiber, formerChild: Fiber | null): Fiber | undefined {
  if (!fiber.alternate) return fiber;
  return [fiber, fiber.alternate].find(
    ({ child, flags }) => child !== formerChild || flags & INCOMPLETE,
  );
}

/** Has React call `componentDidUpdate` if it commits this render, as it does for a Profiler. */
export function requestCommitCall(classFiber: Fiber): void {
  classFiber.flags |= UPDATE;
}

/** False when everything below was memoised, or only hidden content was tried again. */
export function subtreeRendered(fiber: Fiber): boolean {
  if (fiber.deletions) return true;
  for (let child = fiber.child; child; child = child.sibling) {
    if (isHidden(child)) continue;
    const former = child.alternate;
    if (!former || child.flags & PERFORMED_WORK || child.index !== former.index) return true;
    if (HOST_TAGS.includes(child.tag) && child.memoizedProps !== former.memoizedProps) return true;
    if (child.child !== former.child && subtreeRendered(child)) return true;
  }
  return false;
}

/** A new fallback can only be in what has changed, so `everywhere` is for finding an old one. */
export function containsFallback(fiber: Fiber, everywhere: boolean): boolean {
  if (!everywhere && fiber.child === fiber.alternate?.child) return false;
  for (let child = fiber.child; child; child = child.sibling) {
    if (showsFallback(child)) return true;
    if (!isHidden(child) && containsFallback(child, everywhere)) return true;
  }
  return false;
}

export function showsFallback(fiber: Fiber | null): boolean {
  if (fiber?.tag !== SUSPENSE_TAG || !fiber.memoizedState) return false;
  // `$` opens content that the server has sent in full and that only awaits hydration.
  const { dehydrated } = fiber.memoizedState as { dehydrated?: { data?: string } | null };
  return dehydrated?.data !== '$';
}

/** The nearest Suspense boundary that has the fiber in its content. */
export function boundaryAbove(fiber: Fiber): Fiber | undefined {
  for (let node: Fiber | null = fiber; node; node = node.return) {
    if (node.tag === OFFSCREEN_TAG && node.return?.tag === SUSPENSE_TAG) return node.return;
  }
}

export function suspendedTo(boundary: Fiber, fiber: Fiber): boolean {
  return !!(fiber.flags & INCOMPLETE && boundary.flags & SHOULD_CAPTURE);
}

export function isInHiddenTree(fiber: Fiber): boolean {
  let node: Fiber | null = fiber;
  while (node && !isHidden(node)) node = node.return;
  return !!node;
}

function isHidden(fiber: Fiber): boolean {
  return fiber.tag === OFFSCREEN_TAG && !!fiber.memoizedState;
}

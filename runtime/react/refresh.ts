// Fast Refresh replaces a component with a new function and keeps its state, which it can do only
// if the stand-in above it stays too. React does not say which function replaces which, and names
// prove nothing: all that one HOC returns share theirs. So this reads the signs in React's tree.
import { createElement, type ReactElement } from 'react';
import { isDevelopment } from './copy-element.js';
import { nameOf, unwrap } from './statics.js';

interface Fiber {
  key: string | null;
  /** The type as the element gave it. */
  elementType: unknown;
  /** What React runs for it: after an edit, the newest version. */
  type: unknown;
  /** Not 0 while the fiber waits to render. */
  lanes: number;
  return: Fiber | null;
  child: Fiber | null;
  sibling: Fiber | null;
  alternate: Fiber | null;
}

export interface StandIn {
  component: object;
  /** The type to render for a parent that built a new element from `child.type`. */
  type: unknown;
  /** The names of the sites that have used it. */
  sites: Set<string | undefined>;
  /** The version of the component that the last edit replaced. */
  replaced?: unknown;
}

/** Stand-ins by the components that they stand in for, and by their own. */
type Known = Record<'byComponent' | 'byOwnComponent', WeakMap<object, StandIn>>;

interface Mounted {
  standIn: StandIn;
  key: string | null;
  /** The fiber of the real component. */
  real: Fiber;
}

export function mayBeRefreshed(element: ReactElement): boolean {
  return isDevelopment(element) && '__REACT_DEVTOOLS_GLOBAL_HOOK__' in globalThis;
}

/** The fiber that was rendering when the element was made. */
export function ownerOf(element: ReactElement): Fiber | null | undefined {
  return (element as { _owner?: Fiber | null })._owner;
}

/** The stand-in of the component that the element's type is a new version of, if it is one. */
export function inheritStandIn(
  { type, key }: ReactElement,
  site: string | undefined,
  known: Known,
): StandIn | undefined {
  const owner = ownerOf(createElement('i'));
  if (!owner?.alternate || !isUnderEdit(owner)) return undefined;
  const mounted = mountedBelow(owner.alternate, known).filter(
    ({ real }) => kindOf(real.elementType) === kindOf(type),
  );
  // After an earlier edit, React already runs the new version in the old one's place.
  const code = unwrap(type);
  const updated = mounted.find(
    ({ real }) => unwrap(running(real).type) === code && unwrap(real.elementType) !== code,
  );
  if (updated) return updated.standIn;

  // This edit has scheduled each component that it replaces. Each is handed on once.
  const outdated = mounted.filter(
    ({ standIn, real }) =>
      running(real).lanes &&
      standIn.replaced !== running(real).type &&
      nameOf(real.elementType) === nameOf(type) &&
      (site === undefined || standIn.sites.has(site) || standIn.sites.has(undefined)),
  );
  const match = outdated.find((candidate) => candidate.key === key) ?? outdated[0];
  if (match) match.standIn.replaced = running(match.real).type;
  return match?.standIn;
}

/** Only Fast Refresh gives a fiber another type than it had in the last render. */
function isUnderEdit(rendering: Fiber): boolean {
  for (let fiber: Fiber | null = rendering; fiber; fiber = fiber.return) {
    if (fiber.alternate && fiber.alternate.type !== fiber.type) return true;
  }
  return false;
}

function mountedBelow(parent: Fiber, known: Known, found: Mounted[] = []): Mounted[] {
  for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
    const standIn = known.byOwnComponent.get(fiber.elementType as object);
    if (standIn) {
      let real = fiber.child;
      while (real && known.byComponent.get(real.elementType as object) !== standIn)
        real = real.child;
      if (real) found.push({ standIn, key: fiber.key, real });
    }
    mountedBelow(fiber, known, found);
  }
  return found;
}

/** A `memo` may have a fiber of its own, above the one that runs the function. */
function running(fiber: Fiber): Fiber {
  return fiber.child && 'compare' in Object(fiber.type) ? running(fiber.child) : fiber;
}

function kindOf(type: unknown): unknown {
  return (type as { $$typeof?: symbol }).$$typeof;
}

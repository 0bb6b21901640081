// From an annotation to a site, in the same way for every kind of target.
import type { Annotation } from '../read/annotation.js';
import { isFunction, type Place } from '../source/ast.js';
import { problems } from '../source/problems.js';
import type { Attachment } from './attachments.js';
import type { Region } from './regions.js';
import type { Search } from './search.js';
import type { Origin, Site } from './targets.js';

/** If the node's own `@trace` cannot apply, and is not ignored, that is an error. */
export function ownTagApplies(
  { compilation, targets }: Search,
  { at, ignored, runtimeDecorators }: Attachment,
  { isolation }: Region,
): boolean {
  if (ignored) targets.decorators.push(...runtimeDecorators);
  if (at === undefined || ignored) return false;
  const problem = isolation
    ? problems.isolated(isolation)
    : runtimeDecorators.length && problems.tracedTwice();
  if (problem) compilation.diagnostics.report(at, problem);
  return !problem;
}

/** Checks the paths in every build, but gives a site only where it is to be traced. */
export function createSite(
  { compilation, paths }: Search,
  place: Place,
  at: number,
  annotation: Annotation,
  origin: Origin,
): Site | undefined {
  paths.check(annotation, place);
  // A name with an error is missing, and the build is about to stop.
  if (!annotation.name || !(compilation.enabled || annotation.keep)) return undefined;
  return {
    ...compilation.defaults,
    ...annotation,
    name: annotation.name,
    ...compilation.source.position(at),
    direct: origin === 'own' && isFunction(place.node),
    auto: origin === 'auto',
    throttled: origin === 'auto' && compilation.throttle,
  };
}

// Whether a function is traced: by its own tag, its owner's, the file's or `auto`.
import type { Function as FunctionNode } from '@babel/types';
import type { Annotation } from '../read/annotation.js';
import type { Place } from '../source/ast.js';
import { isComponentOrHook } from './components.js';
import type { Region } from './regions.js';
import type { Search } from './search.js';
import { createSite, ownTagApplies } from './sites.js';
import type { Origin } from './targets.js';

export function exitFunction(search: Search, place: Place<FunctionNode>, region: Region): void {
  const { node } = place;
  const attachment = search.attachments.get(node);
  const owner = search.memberships.get(node)?.owner;
  if (attachment && owner?.ignored) attachment.ignored = true;
  const direct = !!attachment && ownTagApplies(search, attachment, region);
  if (
    attachment?.ignored ||
    owner?.ignored ||
    region.isolation ||
    attachment?.runtimeDecorators.length
  )
    return;
  if (!direct && search.measured.has(node) && node.async && !node.generator) {
    search.targets.functions.push({ place, site: undefined });
    return;
  }
  const at = 'key' in node ? node.key.start! : node.start!;
  const request = requestFor(search, node, at, region, direct);
  const site = request && createSite(search, place, at, ...request);
  if (site) search.targets.functions.push({ place, site });
}

/** The function's options, if anything asks for it to be traced. */
function requestFor(
  search: Search,
  node: FunctionNode,
  at: number,
  region: Region,
  direct: boolean,
): [Annotation, Origin] | undefined {
  const { auto } = search.compilation;
  const { fileAnnotation } = search.tags;
  const attachment = search.attachments.get(node);
  const { owner, isRender } = search.memberships.get(node) ?? {};
  const isAskedFor = direct || owner?.at !== undefined;
  // A class's run-time decorator wraps its methods, and cannot reach its other functions.
  const isWrapped =
    !!owner?.runtimeDecorators.length && node.type === 'ClassMethod' && node.kind !== 'constructor';
  const isCandidate = !region.ignored && !isWrapped && (!!fileAnnotation || auto !== 'off');
  if (!isAskedFor && !isCandidate) return undefined;

  const { name, identifier } = search.names.ofFunction(node, at, attachment?.throughCall === true);
  const fromFile = isAskedFor || identifier !== undefined ? fileAnnotation : undefined;
  const isReact =
    isRender || isComponentOrHook(identifier, search.reactCode > region.reactCodeBefore);
  const byAuto =
    auto === 'all' ||
    (auto === 'named' && identifier !== undefined) ||
    (auto === 'components' && isReact);
  if (!isAskedFor && !fromFile && !byAuto) return undefined;
  const origin = direct ? 'own' : isAskedFor || fromFile ? 'inherited' : 'auto';
  return [{ ...fromFile, ...owner?.annotation, name, ...attachment?.annotation }, origin];
}

// Whether a JSX element is traced. Only its own tag can ask for that.
import type { Element, Place } from '../source/ast.js';
import { otherJsxLibrary } from '../source/other-jsx.js';
import { problems } from '../source/problems.js';
import { findInspectedElements } from './inspected-elements.js';
import { elementName, shortName } from './names.js';
import type { Region } from './regions.js';
import type { Search } from './search.js';
import { createSite, ownTagApplies } from './sites.js';

export function exitElement(search: Search, place: Place<Element>, region: Region): void {
  const { node } = place;
  const attachment = search.attachments.get(node);
  if (
    !attachment ||
    !ownTagApplies(search, attachment, region) ||
    !canWrap(search, node, attachment.at!)
  )
    return;
  const annotation = { name: shortName(`<${elementName(node)}>`), ...attachment.annotation };
  const site = createSite(search, place, node.start!, annotation, 'own');
  if (site) search.targets.elements.push({ place, site });
}

/** If the element cannot be traced, says why at its tag. */
function canWrap(search: Search, node: Element, at: number): boolean {
  const { targets, compilation } = search;
  if (!targets.inspectedElements) search.otherLibrary = otherJsxLibrary(compilation);
  const objection = (targets.inspectedElements ??= findInspectedElements(compilation)).get(node);
  if (objection?.isError) compilation.diagnostics.report(at, objection.message);
  else if (search.otherLibrary)
    compilation.diagnostics.warn(at, problems.needsReact(search.otherLibrary));
  else if (objection) compilation.diagnostics.warn(at, objection.message);
  return !objection && !search.otherLibrary;
}

// Classes and object literals, which pass their name and annotation on to their members.
import type { Node } from '@babel/types';
import { problems } from '../source/problems.js';
import { wrappedFunction } from './annotated-nodes.js';
import { isComponentClass } from './components.js';
import type { Keyed } from './names.js';
import type { Region } from './regions.js';
import type { Search } from './search.js';
import { ownTagApplies } from './sites.js';

export function enterOwner(search: Search, node: Node, body: Node[], region: Region): void {
  const { compilation, names, isolated, memberships } = search;
  const owner = search.attachments.get(node);
  const members = body.filter((member): member is Keyed => 'key' in member);
  names.bindMembers(
    node,
    members,
    owner?.runtimeDecorators.length ? undefined : owner?.annotation.name,
  );
  let hasFunctions = false;
  for (const member of members) {
    const fn = wrappedFunction('value' in member ? member.value : member);
    if (!fn) continue;
    hasFunctions ||= !isolated.get(fn)?.isCertain;
    const isRender = isComponentClass(node) && compilation.source.slice(member.key) === 'render';
    memberships.set(fn, { owner, isRender });
  }
  if (owner && ownTagApplies(search, owner, region) && !hasFunctions)
    compilation.diagnostics.report(owner.at!, problems.noMembers());
}

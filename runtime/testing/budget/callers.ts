import { escapeControls } from '../../core/text.js';
import type { TreeNode } from '../../summary/tree.js';
import type { Caller, Place } from './model.js';

const MAX_CALLERS = 5;
const MAX_STEPS = 4;

export const placeOf = ({ name, file, line }: Place): Place => ({ name, file, line });

export const isSame = (a: Place, b: Place) =>
  a.name === b.name && a.file === b.file && a.line === b.line;

/** Each path by which the sites were called, the most calls first. */
export function callersOf(sites: Place[], tree: TreeNode): Caller[] {
  const isWanted = (node: Place) => sites.some((site) => isSame(site, node));
  const callers: Caller[] = [];
  const visit = ({ children }: TreeNode, path: Place[]) => {
    const count = children.filter(isWanted).reduce((sum, child) => sum + child.count, 0);
    if (count) callers.push({ count, path });
    for (const child of children)
      if (child.children.length) visit(child, [placeOf(child), ...path]);
  };
  visit(tree, []);
  return callers.sort((a, b) => b.count - a.count);
}

/** `count` is that of all the calls, of which the tree may hold only some. */
export function describeCallers(callers: Caller[], count: number): string[] {
  const shown = callers.slice(0, MAX_CALLERS);
  const lines = shown.map(({ count, path }) => `${calls(count)} from ${describePath(path)}`);
  const rest = shown.reduce((left, caller) => left - caller.count, count);
  return rest > 0 ? [...lines, `${calls(rest)} by other paths`] : lines;
}

function describePath(path: Place[]): string {
  if (!path.length) return 'code that is not traced; annotate the caller to see its name';
  const steps = path.map((place) => describeSites(place.name, [place]));
  if (steps.length > MAX_STEPS) steps.splice(MAX_STEPS - 1, steps.length - MAX_STEPS, '…');
  return steps.join(' ← ');
}

export function describeSites(name: string, sites: Place[]): string {
  const places = sites.flatMap(({ file, line }) => (file ? `${file}:${line}` : []));
  return escapeControls(places.length ? `${name} (${[...new Set(places)].join(', ')})` : name);
}

export const calls = (count: number) => `${count} ${count === 1 ? 'call' : 'calls'}`;

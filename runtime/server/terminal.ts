import { state } from '../core/state.js';
import { escapeControls, plural, toText } from '../core/text.js';
import type { Branch, TracedRequest } from './model.js';

const MAX_LINES = 15;
const MAX_NAME_LENGTH = 100;

/** The request's line, then its tree in the order of the calls. */
export function formatRequest(request: TracedRequest, root: Branch): string {
  const { method, path, status, aborted, start, end = start, openSpans } = request;
  const outcome = [status, aborted && 'aborted'].filter(Boolean).join(' ');
  state.throttle?.settle();
  const all = descendants(root);
  const isWhole = all.length < MAX_LINES && !request.unlisted;
  const shown = isWhole ? new Set(all) : longest(root, MAX_LINES - 2);
  const leftOut = all.reduce((sum, each) => sum + (shown.has(each) ? 0 : each.count), 0);
  const heading = [`${clean(method)} ${clean(path)}`, outcome, formatTime(end - start)];
  if (openSpans) heading.push(`(${openSpans} unfinished)`);
  return [
    heading.filter(Boolean).join(' '),
    ...lines(root, shown, '  '),
    ...(isWhole ? [] : [`  … ${plural(leftOut + request.unlisted, 'more call')}`]),
  ].join('\n');
}

const childrenOf = (branch: Branch) => [...(branch.children?.values() ?? [])];

function descendants(root: Branch): Branch[] {
  const found = childrenOf(root);
  for (const branch of found) found.push(...childrenOf(branch));
  return found;
}

/** The branches that took the most time, each with all that are above it. */
function longest(root: Branch, room: number): Set<Branch> {
  const weight = ({ count, total }: Branch) => (count ? total : Number.MAX_VALUE);
  const chosen = new Set<Branch>();
  const candidates = childrenOf(root);
  while (chosen.size < room && candidates.length) {
    const next = candidates.sort((a, b) => weight(b) - weight(a)).shift()!;
    chosen.add(next);
    candidates.push(...childrenOf(next));
  }
  return chosen;
}

function lines(parent: Branch, shown: Set<Branch>, indent: string): string[] {
  return childrenOf(parent)
    .filter((branch) => shown.has(branch))
    .sort((a, b) => a.start - b.start || 0)
    .flatMap((branch) => [indent + describe(branch), ...lines(branch, shown, `${indent}  `)]);
}

function describe({ name, stats, count, errors, total }: Branch): string {
  if (!count) return `unfinished  ${clean(name)}`;
  const calls = count > 1 ? ` ×${count}` : '';
  const failures = errors ? ` (${plural(errors, 'error')})` : '';
  // A throttled function's untimed calls belong to no request.
  const label = stats?.estimated ? `${clean(stats.name)} (sampled)` : clean(name);
  const caveat = stats?.returnsPromise ? ' (until it returned a promise)' : '';
  return `${formatTime(total)}  ${label}${calls}${failures}${caveat}`;
}

const clean = (text: string) => escapeControls(toText(text, MAX_NAME_LENGTH));
const formatTime = (time: number) => `${time.toFixed(time < 1 ? 2 : time < 100 ? 1 : 0)} ms`;

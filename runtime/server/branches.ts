// A request's call tree, folded as it grows, so that its counts are exact at any number of calls.
import type { Span, Stats } from '../core/model.js';
import type { Branch, TracedRequest } from './model.js';

const MAX_BRANCHES = 1000;

export function branchFor(request: TracedRequest, span: Span, above: Branch | undefined): Branch {
  const parent = above?.request === request ? above : (request.root ??= createBranch(request));
  if (!parent.isListed) return parent;
  const { stats } = span.site;
  let branch = parent.children?.get(stats);
  if (branch) return branch;
  branch = createBranch(request, stats);
  branch.isListed = ++request.branches <= MAX_BRANCHES;
  if (branch.isListed) (parent.children ??= new Map()).set(stats, branch);
  return branch;
}

function createBranch(request: TracedRequest, stats?: Stats): Branch {
  return {
    request,
    children: undefined,
    isListed: true,
    stats,
    name: stats?.name ?? '',
    start: Infinity,
    count: 0,
    errors: 0,
    total: 0,
  };
}

export function countInBranch(branch: Branch, { name, site, start, duration, error }: Span): void {
  if (!branch.isListed) branch.request.unlisted++;
  // Calls whose dynamic names differ go by the name as it was written.
  branch.name = !branch.count || branch.name === name ? name : site.record.name;
  branch.start = Math.min(branch.start, start);
  branch.count++;
  branch.total += duration;
  if (error) branch.errors++;
}

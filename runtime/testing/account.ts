// The calls of one piece of work, counted span by span, apart from the global summary.
import { MAX_TREE_DEPTH, MAX_TREE_SIZE } from '../core/call-tree.js';
import type { Span, Stats } from '../core/model.js';
import type { TreeNode } from '../summary/tree.js';
import { emptyNode, type Figures, type SiteFigures } from '../trace-file/figures.js';
import type { Calls, Place } from './budget/model.js';
import { Sums } from './sums.js';

const MAX_SITES = 100_000;
const MAX_FILLED_NAMES = 10_000;

/** An account as plain data, which can leave a page or a server. */
export interface Statement extends Figures {
  /** By what their dynamic names came out as. Missing if there were too many. */
  filled?: (SiteFigures & { written: string })[];
  unfinished: (Calls & { filledName?: string })[];
  gaps: string[];
  fakeTime?: string;
}

interface Entry {
  key: string;
  place: Place;
  sums: Sums;
  filled: Map<string, Sums>;
}

interface Branch {
  node: TreeNode;
  depth: number;
  children?: Map<Entry, Branch>;
}

const createBranch = ({ name, file, line }: Place, depth: number): Branch => ({
  node: emptyNode({ name, file, line }),
  depth,
});

export class Account {
  readonly gaps = new Set<string>();
  fakeTime: string | undefined;
  /** Told when a call of the work begins or ends. */
  onChange?: () => void;
  /** Told of each call that begins meanwhile, and is not the work's. */
  onOther?: (span: Span) => void;

  private readonly entries = new Map<string, Entry>();
  private readonly entryOfRow = new WeakMap<Stats, Entry>();
  private readonly open = new Map<Span, { entry: Entry; branch: Branch | undefined }>();
  private readonly root = createBranch({ name: '' }, 0);
  private branches = 0;
  private filledNames = 0;

  get openCalls(): number {
    return this.open.size;
  }

  get isEmpty(): boolean {
    return !this.entries.size && !this.gaps.size;
  }

  holds(span: Span | undefined): boolean {
    return !!span && this.open.has(span);
  }

  begin(span: Span): void {
    const entry = this.entryFor(span);
    if (!entry) return void this.gaps.add(`The work used over ${MAX_SITES} names.`);
    const caller = span.parent && this.open.get(span.parent);
    const above = caller ? caller.branch : this.root;
    this.open.set(span, { entry, branch: above && this.branchFor(entry, above) });
    this.onChange?.();
  }

  end(span: Span): void {
    const call = this.open.get(span);
    if (!call) return;
    this.open.delete(span);
    const { entry, branch } = call;
    entry.sums.add(span);
    if (span.name !== entry.place.name) this.filledSums(entry, span.name)?.add(span);
    if (branch) {
      branch.node.count++;
      branch.node.total += span.duration;
      branch.node.self += span.self;
    }
    this.onChange?.();
  }

  read(): Statement {
    const entries = [...this.entries.values()];
    const filled = entries.flatMap(({ place, filled }) =>
      [...filled.values()].map((sums) => ({ ...sums.read()[0]!, written: place.name })),
    );
    return {
      sites: entries.flatMap(({ sums }) => sums.read()),
      tree: toTree(this.root),
      filled: this.filledNames > MAX_FILLED_NAMES ? undefined : filled,
      unfinished: Array.from(this.open, ([{ name }, { entry }]) => ({
        ...entry.place,
        count: 1,
        filledName: name === entry.place.name ? undefined : name,
      })),
      gaps: [...this.gaps],
      fakeTime: this.fakeTime,
    };
  }

  private entryFor({ site: { record, stats } }: Span): Entry | undefined {
    let entry = this.entryOfRow.get(stats);
    // Past the summary's limit, many names share one row of it.
    if (entry?.place.name === record.name) return entry;
    const { name, file, line } = stats.name === record.name ? stats : record;
    const key = JSON.stringify([name, file, line, file && record.column]);
    entry = this.entries.get(key);
    if (!entry) {
      if (this.entries.size === MAX_SITES) return undefined;
      const place = { name, file, line };
      entry = { key, place, sums: new Sums(key, place), filled: new Map() };
      this.entries.set(key, entry);
    }
    this.entryOfRow.set(stats, entry);
    return entry;
  }

  private branchFor(entry: Entry, above: Branch): Branch | undefined {
    let branch = above.children?.get(entry);
    if (branch) return branch;
    if (above.depth === MAX_TREE_DEPTH || this.branches === MAX_TREE_SIZE)
      return void (above.node.cut = true);
    this.branches++;
    branch = createBranch(entry.place, above.depth + 1);
    (above.children ??= new Map()).set(entry, branch);
    return branch;
  }

  private filledSums({ key, place, filled }: Entry, name: string): Sums | undefined {
    if (!filled.has(name) && ++this.filledNames <= MAX_FILLED_NAMES)
      filled.set(name, new Sums(key + name, { ...place, name }));
    return filled.get(name);
  }
}

function toTree({ node, children }: Branch): TreeNode {
  return { ...node, children: Array.from(children?.values() ?? [], toTree) };
}

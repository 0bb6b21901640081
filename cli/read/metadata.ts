// A file may have been edited, so only known fields of the right type get past this.
import type { SummaryRow } from '../../runtime/core/types.js';
import type { TreeNode } from '../../runtime/summary/tree.js';
import { Refusal } from '../refusal.js';
import type { RequestRow, Results, SeriesFacts, SiteTime, Unfinished } from '../results.js';
import { isAmount, isFields, type Fields } from './json.js';

/** Far more than the runtime writes, and few enough to recurse over. */
const MAX_TREE_DEPTH = 500;

type Reader<T> = (value: unknown, path: string) => T;

function damaged(path: string, expected: string): never {
  throw new Refusal(`it is damaged: ${path} must be ${expected}. Record it again.`);
}

const amount: Reader<number> = (value, path) =>
  isAmount(value) ? value : damaged(path, 'a number, 0 or more');
const text: Reader<string> = (value, path) =>
  typeof value === 'string' ? value : damaged(path, 'text');
const flag: Reader<boolean> = (value = false, path) =>
  typeof value === 'boolean' ? value : damaged(path, 'true or false');

function optional<T>(read: Reader<T>): Reader<T | undefined> {
  return (value, path) => (value === undefined || value === null ? undefined : read(value, path));
}

function list<T>(read: Reader<T>): Reader<T[]> {
  return (value, path) =>
    Array.isArray(value)
      ? value.map((item, index) => read(item, `${path}[${index}]`))
      : damaged(path, 'a list');
}

function shape<T>(readers: { [Key in keyof T]-?: Reader<T[Key]> }): Reader<T> {
  const entries = Object.entries<Reader<unknown>>(readers);
  return (value, path) => {
    if (!isFields(value)) damaged(path, 'an object');
    return Object.fromEntries(
      entries.map(([key, read]) => [key, read(value[key], `${path}.${key}`)]),
    ) as T;
  };
}

const SITE = { name: text, file: optional(text), line: optional(amount) };

const row = shape<SummaryRow>({
  ...SITE,
  count: amount,
  errors: amount,
  total: amount,
  self: amount,
  busy: amount,
  mean: amount,
  min: amount,
  max: amount,
  p50: amount,
  p95: amount,
  p99: amount,
  estimated: flag,
  returnsPromise: flag,
});

function treeNode(depth: number): Reader<TreeNode> {
  if (depth > MAX_TREE_DEPTH) damaged('metadata.tree', `at most ${MAX_TREE_DEPTH} calls deep`);
  let child: Reader<TreeNode> | undefined;
  return shape<TreeNode>({
    ...SITE,
    count: amount,
    total: amount,
    self: amount,
    estimated: flag,
    cut: flag,
    children: list((value, path) => (child ??= treeNode(depth + 1))(value, path)),
  });
}

const siteTimes = optional(list(shape<SiteTime>({ ...SITE, time: amount })));
const request = shape<RequestRow>({ name: text, count: amount, total: amount, max: amount });
const unfinished = shape<Unfinished>({ ...SITE, count: amount, longest: amount });

export function readMetadata(metadata: Fields): Results {
  const field = <T>(key: string, read: Reader<T>) => read(metadata[key], `metadata.${key}`);
  field('formatVersion', amount);
  return {
    basis: 'calls',
    isOfRun: metadata.incomplete !== undefined,
    rows: field('summary', list(row)).sort((a, b) => b.total - a.total),
    tree: field('tree', treeNode(0)),
    spans: field('spans', amount),
    dropped: field('dropped', amount),
    requests: field('requests', optional(list(request))) ?? [],
    unfinished: field('unfinished', optional(list(unfinished))) ?? [],
    incomplete: field('incomplete', optional(list(text))) ?? [],
    holdUps: field('holdUps', siteTimes),
    quartiles: field('quartiles', siteTimes),
    series: field('series', optional(shape<SeriesFacts>({ began: amount, yardstick: amount }))),
  };
}

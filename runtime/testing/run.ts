// What `profile()` resolves with.
import type { SummaryRow } from '../core/types.js';
import { addFigures, rootOver, toResults } from '../trace-file/figures.js';
import type { Statement } from './account.js';
import { checkBudget, formatFailures, type Budget, type Evidence } from './budget.js';
import type { Calls, FilledRow } from './budget/model.js';

export interface Run<Result = unknown> {
  /** What the work returned, or resolved with. */
  result: Result;
  /** The summary of that work alone, the largest total first. */
  rows: SummaryRow[];
  /** Calls that had not ended with the profile. They are in no row, but a limit on `count` includes them. */
  unfinished: Calls[];
  /** Why calls may be missing. Unless it is empty, no budget passes. */
  incomplete: string[];
  /** Throws unless the work kept within the budget. The error has `failures`, as data. */
  assert(budget: Budget): void;
}

export type Circumstances = Pick<Evidence, 'gaps' | 'known' | 'others' | 'whyEmpty' | 'unseen'>;

export function createRun<Result>(
  result: Result,
  statements: Statement[],
  circumstances: Circumstances,
): Run<Result> {
  const { summary: rows, tree } = toResults(addFigures(statements));
  const open = statements.flatMap(({ unfinished }) => unfinished);
  const filledOpen = open.flatMap((call) =>
    call.filledName ? { ...call, name: call.filledName } : [],
  );
  const gaps = [...new Set([...statements.flatMap(({ gaps }) => gaps), ...circumstances.gaps])];
  const evidence: Evidence = {
    ...circumstances,
    rows,
    tree,
    gaps,
    unfinished: addCalls([...open, ...filledOpen]),
    isStillRunning: true,
    filled: addFilled(statements),
    fakeTime: statements.find(({ fakeTime }) => fakeTime)?.fakeTime,
  };
  function assert(budget: Budget): void {
    const failures = checkBudget(budget, evidence);
    if (!failures.length) return;
    const error = new Error(formatFailures(failures));
    // Runners print an error's own properties, and the message has it all.
    Object.defineProperty(error, 'failures', { value: failures });
    // So that the runner shows the test's line.
    Error.captureStackTrace?.(error, assert);
    throw error;
  }
  // Copies, so that a test which sorts or filters them in place changes no verdict.
  const shownRows = rows.map((row) => ({ ...row }));
  return { result, rows: shownRows, unfinished: addCalls(open), incomplete: [...gaps], assert };
}

function addCalls(calls: Calls[]): Calls[] {
  const sums = new Map<string, Calls>();
  for (const { name, file, line, count } of calls) {
    const key = JSON.stringify([name, file, line]);
    sums.set(key, { name, file, line, count: count + (sums.get(key)?.count ?? 0) });
  }
  return [...sums.values()];
}

function addFilled(statements: Statement[]): FilledRow[] | undefined {
  if (statements.some(({ filled }) => !filled)) return undefined;
  const tree = rootOver([]);
  const { sites } = addFigures(statements.map(({ filled }) => ({ sites: filled!, tree })));
  return (sites as Required<Statement>['filled']).map((site) => ({
    ...toResults({ sites: [site], tree }).summary[0]!,
    written: site.written,
  }));
}

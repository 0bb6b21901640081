// Holds one run, or a series of them, to a budget.
import { checkBudget, type Evidence, type Failure } from '../../runtime/testing/budget.js';
import type { Results } from '../results.js';
import type { BudgetFile } from './file.js';

export interface BudgetVerdict {
  file: string;
  passed: boolean;
  /** How many runs were checked. */
  runs: number;
  /** The figures are of every call, and not of a file's spans. */
  exact: boolean;
  failures: Failure[];
}

/** A time may be over its limit in fewer than half of the runs. All else must hold in each. */
export function judge(
  { file, budget }: BudgetFile,
  runs: Results[],
  whyEmpty?: string,
): BudgetVerdict {
  const byLimit = new Map<string, Failure[]>();
  for (const run of runs) {
    for (const failure of checkBudget(budget, { ...evidenceOf(run), whyEmpty })) {
      const limit = JSON.stringify([failure.kind, failure.key, failure.field]);
      if (!byLimit.get(limit)?.push(failure)) byLimit.set(limit, [failure]);
    }
  }
  const failures = [...byLimit.values()].flatMap((all) => acrossRuns(all, runs.length) ?? []);
  const exact = runs.every(({ basis }) => basis === 'calls');
  return { file, passed: !failures.length, runs: runs.length, exact, failures };
}

function acrossRuns(failures: Failure[], runs: number): Failure | undefined {
  const worstFirst = failures.sort((a, b) => (b.actual ?? 0) - (a.actual ?? 0));
  const { kind, field } = worstFirst[0]!;
  const isTime = kind === 'over' && field !== 'count' && field !== 'errors';
  const failure = worstFirst[isTime ? Math.ceil(runs / 2) - 1 : 0];
  if (!failure || runs === 1) return failure;
  const shown = isTime ? '; this is the median' : kind === 'over' ? '; this is the worst' : '';
  return {
    ...failure,
    message: `${failure.message}\n  In ${failures.length} of ${runs} runs${shown}.`,
  };
}

function evidenceOf({ basis, rows, tree, unfinished, incomplete, dropped }: Results): Evidence {
  const gaps: string[] = [];
  if (incomplete.length) {
    const others = incomplete.length > 1 ? ` (and ${incomplete.length - 1} more)` : '';
    gaps.push(`${incomplete[0]}${others} was killed, or was still running. Let it end by itself.`);
  }
  if (basis !== 'calls' && dropped) {
    gaps.push('The file has no summary, and its older spans were dropped. Record it again.');
  }
  return { rows, tree, unfinished, gaps };
}

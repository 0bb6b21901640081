import { quote } from '../../core/check-options.js';
import { escapeControls } from '../../core/text.js';
import type { SummaryRow } from '../../core/types.js';
import { callersOf, calls, describeCallers, describeSites, isSame, placeOf } from './callers.js';
import { fullKey, matching } from './keys.js';
import { FIELDS } from './model.js';
import type { Calls, Evidence, Failure, Field, FilledRow, Limits, Place } from './model.js';
import { explainUnmatched, stillRunning } from './unmatched.js';
import { validateBudget } from './validate.js';

const SUMS: Field[] = ['count', 'errors', 'total', 'self', 'busy'];

/** The sites of one name in one file. Lines move, so a key cannot tell them apart. */
interface Subject {
  key: string;
  rows: (SummaryRow | FilledRow)[];
  open: Calls[];
}

/** All that keeps the budget from passing. Throws a `TypeError` for a malformed budget. */
export function checkBudget(budget: unknown, evidence: Evidence): Failure[] {
  validateBudget(budget);
  const gaps = [...new Set(evidence.gaps)].map((gap): Failure => {
    const message = `Calls may be missing, so no budget can pass. ${escapeControls(gap)}`;
    return { kind: 'incomplete', sites: [], message };
  });
  const keys = Object.getOwnPropertyNames(budget);
  return [...gaps, ...keys.flatMap((key) => checkKey(key, budget[key]!, evidence))];
}

/** For a terminal or an error. Empty if there are none. */
export function formatFailures(failures: Failure[]): string {
  if (!failures.length) return '';
  const lines = failures.flatMap(({ message }) => ['', ...message.split('\n')]);
  return ['tracemark: the budget failed.', ...lines.map((line) => line && `  ${line}`)].join('\n');
}

function checkKey(key: string, limits: Limits, evidence: Evidence): Failure[] {
  const { rows, filled = [], unfinished = [] } = evidence;
  const found = matching<SummaryRow | Calls>(key, [...rows, ...filled, ...unfinished]);
  if (!found.length) {
    const cause = explainUnmatched(key, limits, evidence);
    const message = `${quote(key)} matched no span. ${cause}`;
    return cause ? [{ kind: 'unmatched', key, sites: [], message }] : [];
  }
  const fullKeys = [...new Set(found.map(fullKey))].sort();
  if (fullKeys.length > 1) {
    const message = [
      `${quote(key)} is the name of sites in ${fullKeys.length} places. Use one of these keys:`,
      ...fullKeys.map((each) => `  ${escapeControls(JSON.stringify(each))}`),
    ].join('\n');
    return [{ kind: 'ambiguous', key, sites: found.map(placeOf), message }];
  }
  const subject: Subject = {
    key,
    rows: found.filter((site) => 'total' in site),
    open: found.filter((site) => !('total' in site)),
  };
  const failures = FIELDS.filter((field) => Object.hasOwn(limits, field)).flatMap(
    (field) => checkField(subject, field, limits[field]!, evidence) ?? [],
  );
  return withCallers(failures, subject, evidence);
}

function checkField(subject: Subject, field: Field, limit: number, evidence: Evidence) {
  const { key, rows, open } = subject;
  const sites = [...rows, ...open].map(placeOf);
  const head = `${describeSites(sites[0]!.name, sites)}: ${field}`;
  const isTime = field !== 'count' && field !== 'errors';
  const unit = isTime ? ' ms' : '';
  const unknown = (why: string): Failure => {
    const message = `${head} cannot be held to its limit of ${limit}${unit}. ${why}`;
    return { kind: 'unknown', key, sites, field, limit, message };
  };
  if (isTime && evidence.fakeTime)
    return unknown(
      `The work ran under ${evidence.fakeTime}, so its times are not real. Use real timers, or limit only count and errors.`,
    );

  const actual = figureOf(subject, field);
  const estimated = isTime && rows.some((row) => row.estimated);
  if (actual > limit) {
    const figure = (estimated ? '~' : '') + (isTime ? formatAbove(actual, limit) : actual) + unit;
    const caveat = estimated ? ' It is estimated from a sample of the calls.' : '';
    const message = `${head} is ${figure}, over the limit of ${limit}${unit}.${caveat}`;
    return { kind: 'over', key, sites, field, limit, actual, estimated, message } satisfies Failure;
  }
  const doubt = doubtAbout(subject, field, actual) ?? doubtAboutCallers(subject, evidence);
  return doubt ? unknown(doubt) : undefined;
}

function figureOf({ rows, open }: Subject, field: Field): number {
  const figures = rows.map((row) => row[field]);
  if (field === 'count') figures.push(countOf(open));
  return figures.reduce((a, b) => (SUMS.includes(field) ? a + b : Math.max(a, b)), 0);
}

/** Why a figure that is within its limit may be too low. */
function doubtAbout({ rows, open }: Subject, field: Field, actual: number): string | undefined {
  if (Number.isNaN(actual)) return 'The recording does not hold that figure.';
  if (field === 'count') return undefined;
  if (open.length) return `${calls(countOf(open))} had not ended. Let the work wait for them.`;
  if (field !== 'self' && field !== 'busy' && rows.some((row) => row.returnsPromise))
    return 'It was followed only until it returned a promise. Add await=true to follow it until that settles.';
  if (field === 'max' && rows.some((row) => row.estimated))
    return 'Only a sample of its calls was timed. Annotate it, or turn throttle off.';
}

/** As when the work does not return its promise, and the profile ends in a loop's first round. */
function doubtAboutCallers(subject: Subject, evidence: Evidence): string | undefined {
  const { tree, unfinished = [], isStillRunning } = evidence;
  if (!isStillRunning || !unfinished.length) return undefined;
  const above = callersOf(asWritten(subject), tree).flatMap(({ path }) => path);
  const running =
    subject.open[0] ?? unfinished.find((call) => above.some((it) => isSame(it, call)));
  return running && stillRunning(running);
}

/** As the tree has them. */
const asWritten = ({ rows }: Subject): Place[] =>
  rows.map((row) => ({ ...row, name: 'written' in row ? row.written : row.name }));

/** The text has them once, under the key's last broken limit. */
function withCallers(failures: Failure[], subject: Subject, { tree }: Evidence): Failure[] {
  const { rows, open } = subject;
  const broken = failures.filter(({ kind }) => kind === 'over');
  if (!broken.length) return failures;
  const written = rows.find((row): row is FilledRow => 'written' in row)?.written;
  const callers = callersOf(asWritten(subject), tree);
  const lines = describeCallers(callers, countOf(rows));
  if (written) lines.unshift(`Of all the calls of ${quote(written)}:`);
  if (open.length) lines.push(`${calls(countOf(open))} that had not ended`);
  for (const failure of broken) failure.callers = callers;
  broken.at(-1)!.message += lines.map((line) => `\n  ${line}`).join('');
  return failures;
}

const countOf = (sites: Calls[]) => sites.reduce((sum, { count }) => sum + count, 0);

/** With as many digits as it takes to show that it is above. */
function formatAbove(time: number, limit: number): string {
  for (let digits = time < 1 ? 3 : time < 100 ? 2 : 0; digits < 10; digits++)
    if (Number(time.toFixed(digits)) > limit) return time.toFixed(digits);
  return String(time);
}

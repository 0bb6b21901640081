// What a comparison can tell and what it cannot, in words.
import { plural } from '../../runtime/core/text.js';
import {
  fails,
  type Comparison,
  type Gate,
  type LoneSite,
  type Shift,
  type SideFacts,
} from '../compare/model.js';
import { ADVISED_RUNS } from '../compare/rules.js';
import { sum } from '../compare/statistics.js';
import { comparisonTables, percent } from './comparison-tables.js';

/** Makes users' text safe to print. */
type Quote = (text: string) => string;

const MAX_NAMES = 3;

const countOf = (rows: { verdict: string }[], wanted: string) =>
  rows.filter(({ verdict }) => verdict === wanted).length;

function listOf(names: string[]): string {
  const rest = names.length - MAX_NAMES;
  return names.slice(0, MAX_NAMES).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

export function describeSides(
  { before, after, matched, inTurns }: Comparison,
  quote: Quote,
): string {
  const side = ({ path, runs }: SideFacts) => `${quote(path)} (${plural(runs, 'run')})`;
  return `From ${side(before)} to ${side(after)}${inTurns ? ', run in turns' : ''}: ${plural(matched, 'site')} on both sides.`;
}

export function verdictOf(comparison: Comparison, gate: Gate | undefined): string {
  const { counts, times, shift, runsNeeded, matched, added, removed } = comparison;
  if (!matched)
    return 'Cannot tell: no site is on both sides. Are they of one program, traced alike?';
  const tell = (parts: [number, string][], none: string) =>
    parts.flatMap(([count, what]) => (count ? `${count} ${what}` : [])).join(', ') || none;
  const ofCounts = tell(
    [
      [countOf(counts, 'more'), 'rose'],
      [countOf(counts, 'fewer'), 'fell'],
      [countOf(counts, 'unsure'), 'in doubt'],
    ],
    added.length || removed.length ? 'no change in the sites on both sides' : 'no change',
  );
  const changed = tell(
    [
      [countOf(times, 'slower'), 'slower'],
      [countOf(times, 'faster'), 'faster'],
    ],
    '',
  );
  const ofAll =
    shift &&
    shift.cause !== 'machine' &&
    `${shift.cause === 'code' ? '' : 'cannot tell why '}most sites are ${shift.change > 0 ? 'slower' : 'faster'}`;
  const unsure = countOf(times, 'unsure');
  const ofTimes = [
    [ofAll, changed].filter(Boolean).join('; ') || 'no change found',
    unsure && `${unsure} in doubt`,
  ];
  return [
    `Counts: ${ofCounts}.`,
    ...ofLoneSites(added, 'New'),
    ...ofLoneSites(removed, 'Vanished'),
    `Times: ${runsNeeded ? 'cannot tell' : ofTimes.filter(Boolean).join(', ')}.`,
    ...(fails(comparison, gate) ? [`This fails --fail-on ${gate}.`] : []),
    ...(gate === 'time' && runsNeeded ? ['With so few runs, the gate checks counts alone.'] : []),
  ].join(' ');
}

function ofLoneSites(sites: LoneSite[], title: string): string[] {
  const calls = Math.round(sum(sites.map(({ count }) => count)));
  return sites.length
    ? [`${title}: ${plural(sites.length, 'site')} with ${plural(calls, 'call')}.`]
    : [];
}

/** A paragraph each. */
export function notesOn(comparison: Comparison, quote: Quote): string[] {
  const { before, after, shift, moved, runsNeeded } = comparison;
  const pairs = moved.map((pair) => `${quote(pair.before)} as ${quote(pair.after)}`);
  return [
    legend(comparison, quote),
    runsNeeded && tooFewRuns(comparison, quote),
    shift && describeShift(shift, comparison.inTurns, quote),
    [
      ...[before, after].flatMap((side) => caveatsOf(side, quote)),
      before.basis !== after.basis &&
        'The sides are files of different kinds, whose names and self times may differ for that alone.',
      moved.length && `Matched by the end of the path: ${listOf(pairs)}.`,
    ]
      .filter(Boolean)
      .join(' '),
  ].filter((note): note is string => !!note);
}

/** Of the marks and columns that are shown. */
function legend(comparison: Comparison, quote: Quote): string {
  const tables = comparisonTables(comparison, Infinity);
  const rows = tables.flatMap((table) => table.rows);
  const words = [
    ...tables.flatMap(({ columns }) => columns),
    ...rows.flatMap(({ cells }) => cells),
  ];
  const meanings: [RegExp, string, string][] = [
    [/^self/, 'self', "is a site's own time in a run."],
    [/°/, '°', 'leaves out the time in which it was kept from the CPU.'],
    [/^p25/, 'p25', 'is the lower quartile of its calls, with all that they call.'],
    [/^p50/, 'p50', 'is its median call, with all that it calls.'],
    [/^net/, 'net', "is the change less the machine's part."],
    [/^runs/, 'runs', 'is about how many runs of each side would settle the doubt.'],
    [/–/, 'a–b', 'varies from run to run, so it is tested like a time.'],
    [/~/, '~', 'is estimated from a sample of the calls.'],
    [/\d\+$/, '+', 'after a time: timed only until it returned a promise.'],
  ];
  return [
    ...meanings.flatMap(([pattern, mark, meaning]) =>
      words.some((word) => pattern.test(word)) ? `${quote(mark)} ${meaning}` : [],
    ),
    ...(rows.some(({ place }) => place.endsWith(' more'))
      ? ['Sites of one name in one file are added up.']
      : []),
  ].join(' ');
}

function tooFewRuns({ before, after, runsNeeded }: Comparison, quote: Quote): string {
  const fewest = Math.min(before.runs, after.runs);
  return [
    `Cannot tell whether times changed: that needs at least ${runsNeeded} runs a side, and ${before.runs === after.runs ? 'each' : 'one'} has ${fewest}.`,
    ...(fewest === 1 ? ['Nor does one run show whether a count varies by itself.'] : []),
    `To make them: ${quote(`tracemark run --runs ${ADVISED_RUNS} --out FOLDER app.js`)}`,
  ].join(' ');
}

function describeShift(
  { change, yardstick, cause }: Shift,
  inTurns: boolean,
  quote: Quote,
): string {
  const start = `Most sites moved together: a typical call by ${percent(change)}.`;
  const ofYardstick =
    yardstick !== undefined &&
    `A fixed piece of work, timed beside each run, moved by ${percent(yardstick)}`;
  const advice = `To be sure, run the two sides in turns, each with ${quote('--runs 1 --append')}.`;
  if (inTurns) {
    return `${start} The sides were run in turns, so ${cause === 'code' ? 'that is the code' : 'that is no drift, but it may be chance: add more runs'}.`;
  }
  if (cause === 'machine') {
    return `${start} ${ofYardstick}, so that is most likely the machine, and each site is judged net of it.`;
  }
  if (cause === 'code') {
    return `${start} ${ofYardstick ? `${ofYardstick}, so it` : 'That is more than one machine is likely to drift, so it'} counts as a change of the code. ${advice}`;
  }
  return `${start} ${ofYardstick ? `${ofYardstick}. ` : ''}These runs cannot tell whether that is the machine or the code, so it fails no gate, and each site is judged net of it. ${advice}`;
}

function caveatsOf({ path, runs, basis, partial, skipped }: SideFacts, quote: Quote): string[] {
  const source =
    basis === 'spans'
      ? 'spans, with no summary'
      : 'a DevTools recording, so sites are matched by name alone';
  return [
    basis !== 'calls' &&
      `Not exact: the figures of ${quote(path)} come from ${source}. Calls that were not drawn are missing.`,
    partial > 0 &&
      `Not exact: ${runs > 1 ? `${plural(partial, 'run')} of ` : ''}${quote(path)} lost calls (killed, still running, or spans dropped), so ${quote('≥')} marks lower bounds.`,
    skipped.length > 0 &&
      `Passed over in ${quote(path)}, as no traces: ${listOf(skipped.map(quote))}.`,
  ].filter((caveat) => typeof caveat === 'string');
}

import { formatTotal } from '../../runtime/summary/format.js';
import type {
  Comparison,
  CountChange,
  CountRange,
  LoneSite,
  Place,
  SideFacts,
  Time,
  TimeChange,
} from '../compare/model.js';
import { isOfOneCall } from '../compare/model.js';
import { placeOf, type Table } from './table.js';

/** In the tables that fail no gate. */
const MAX_LESSER_ROWS = 10;
const MAX_UNSURE_ROWS = 5;

export function percent(fraction: number): string {
  if (fraction >= 9) return `${Math.round(Math.min(fraction + 1, 1e6))}x`;
  const whole = Math.round(fraction * 100);
  return `${whole > 0 ? '+' : ''}${whole}%`;
}

/** Those that have rows, counts first. */
export function comparisonTables(comparison: Comparison, maxRows: number): Table[] {
  const { before, after, counts, added, removed, times, runsNeeded } = comparison;
  const having = (...verdicts: string[]) =>
    verdicts.flatMap((wanted) => times.filter(({ verdict }) => verdict === wanted));
  const unsure = having('unsure');
  return [
    limit(countTable(counts, comparison), maxRows),
    limit(loneTable('New sites', added, after), MAX_LESSER_ROWS),
    limit(loneTable('Vanished sites', removed, before), MAX_LESSER_ROWS),
    limit(timeTable('Times that changed', having('slower', 'faster'), comparison), maxRows),
    runsNeeded
      ? limit(
          timeTable('Times as measured, which may differ by chance', unsure, comparison),
          MAX_LESSER_ROWS,
        )
      : limit(timeTable('Times too noisy to tell', unsure, comparison), MAX_UNSURE_ROWS),
  ].filter(({ rows }) => rows.length);
}

type Uncut = Omit<Table, 'omitted'>;

function limit(table: Uncut, most: number): Table {
  return {
    ...table,
    rows: table.rows.slice(0, most),
    omitted: Math.max(table.rows.length - most, 0),
  };
}

function toRow(site: Place, cells: string[]): Table['rows'][number] {
  const place = placeOf(site);
  const others = site.sites > 1 ? ` and ${site.sites - 1} more` : '';
  return {
    name: site.name,
    place: site.name.includes(place) && !others ? '' : place + others,
    cells,
  };
}

const atLeast = ({ partial }: SideFacts) => (partial ? '≥' : '');

function countTable(counts: CountChange[], { before, after }: Comparison): Uncut {
  const range = ({ min, max }: CountRange, side: SideFacts) =>
    atLeast(side) + (min < max ? `${min}–${max}` : min);
  const verdictOf = ({ verdict, runsNeeded, noisy, before, after }: CountChange) => {
    if (verdict === 'unsure') return runsNeeded ? `needs ${runsNeeded} runs` : 'cannot tell';
    return noisy ? verdict : `${Math.abs(after.median - before.median)} ${verdict}`;
  };
  return {
    title: counts.some(({ verdict }) => verdict !== 'unsure')
      ? 'Counts that changed'
      : 'Counts that may have changed',
    columns: ['before', 'after', 'change', 'of'],
    rows: counts.map((row) =>
      toRow(row, [
        range(row.before, before),
        range(row.after, after),
        verdictOf(row),
        row.figure === 'count' ? 'calls' : 'errors',
      ]),
    ),
  };
}

function loneTable(title: string, sites: LoneSite[], side: SideFacts): Uncut {
  return {
    title,
    columns: ['count', 'total ms'],
    rows: sites.map((site) =>
      toRow(site, [
        atLeast(side) + site.count,
        atLeast(side) + formatTotal(site.total.value, site.total),
      ]),
    ),
  };
}

function timeTable(title: string, times: TimeChange[], comparison: Comparison): Uncut {
  const measured = ({ before, after }: TimeChange) => after.value / before.value - 1;
  const hasNet = times.some(
    (row) => Math.abs(Math.log1p(row.change) - Math.log1p(measured(row))) > 0.05,
  );
  const hasRuns = !comparison.runsNeeded && times.some(({ verdict }) => verdict === 'unsure');
  const toCells = (row: TimeChange) => {
    const time = (shown: Time, side: SideFacts) =>
      (isOfOneCall(row.figure) ? '' : atLeast(side)) + formatTotal(shown.value, shown);
    return [
      time(row.before, comparison.before),
      time(row.after, comparison.after),
      percent(measured(row)),
      ...(hasNet ? [percent(row.change)] : []),
      row.figure + (row.lessHoldUps ? '°' : ''),
      ...(hasRuns ? [String(row.runsNeeded ?? '?')] : []),
    ];
  };
  return {
    title,
    columns: [
      'before ms',
      'after ms',
      'change',
      ...(hasNet ? ['net'] : []),
      'of',
      ...(hasRuns ? ['runs'] : []),
    ],
    rows: times.map((row) => toRow(row, toCells(row))),
  };
}

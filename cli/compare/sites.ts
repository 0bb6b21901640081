// Lines up the rows of all runs, by file and name. Lines move, so they play no part.
import type { Run } from '../read/folder.js';
import type { SiteTime } from '../results.js';
import { both, type Pair, type Place } from './model.js';
import { pairFiles } from './paths.js';

/** A site in one run. */
export interface Reading {
  /** With the calls that were still open at the end. */
  count: number;
  finished: number;
  errors: number;
  total: number;
  self: number;
  /** The part of `self` in which it was kept from the CPU, as far as is known. */
  heldUp: number;
  busy: number;
  /** 0 where the file does not tell. */
  p25: number;
  p50: number;
  estimated: boolean;
  returnsPromise: boolean;
}

export interface Site {
  place: Place;
  /** For each run of each side. */
  readings: Pair<Reading[]>;
}

export const NO_CALLS: Readonly<Reading> = {
  count: 0,
  finished: 0,
  errors: 0,
  total: 0,
  self: 0,
  heldUp: 0,
  busy: 0,
  p25: 0,
  p50: 0,
  estimated: false,
  returnsPromise: false,
};

type Named = Omit<Place, 'sites'>;
type Row = Run['rows'][number] | Run['unfinished'][number];

const rowsOf = (run: Run): Row[] => [...run.rows, ...run.unfinished];
const fileOf = (row: Named) => row.file?.replaceAll('\\', '/');

export function matchSites(runs: Pair<Run[]>): { sites: Site[]; moved: Map<string, string> } {
  // A recording of DevTools knows no files.
  const byNameAlone = runs.flat().some(({ basis }) => basis === 'devtools');
  const moved = byNameAlone ? new Map<string, string>() : pairFiles(both(runs, namesByFile));
  const keyOf = (row: Named, side: number) => {
    const file = byNameAlone ? undefined : fileOf(row);
    return JSON.stringify([(!side && file && moved.get(file)) || file, stableName(row)]);
  };
  const sites = new Map<string, Site>();
  runs.forEach((ofSide, side) =>
    ofSide.forEach((run, index) => {
      const groups = new Map<string, Row[]>();
      const [heldUp, quartile] = [lookUp(run.holdUps), lookUp(run.quartiles)];
      for (const row of rowsOf(run)) {
        const key = keyOf(row, side);
        if (!groups.get(key)?.push(row)) groups.set(key, [row]);
      }
      for (const [key, rows] of groups) {
        const site = sites.get(key);
        const readings = site?.readings ?? both(runs, (all) => all.map(() => NO_CALLS));
        readings[side]![index] = toReading(rows, heldUp, quartile);
        sites.set(key, { place: placeOf(rows, site?.place), readings });
      }
    }),
  );
  return { sites: [...sites.values()], moved };
}

/** An anonymous function has its place in its name, as in `map (src/a.js:12)`. A long one is cut. */
function stableName({ name, file, line }: Named): string {
  const at = name.lastIndexOf(' (');
  const isPlaced =
    file && at >= 0 && `${file}:${line})`.startsWith(name.slice(at + 2).replace(/…$/, ''));
  return isPlaced ? `${name.slice(0, at)} ()` : name;
}

function namesByFile(runs: Run[]): Map<string, Set<string>> {
  const names = new Map<string, Set<string>>();
  for (const row of runs.flatMap(rowsOf)) {
    const file = fileOf(row);
    if (file) names.set(file, (names.get(file) ?? new Set<string>()).add(stableName(row)));
  }
  return names;
}

/** The latest that is known, as that is where the reader will look. */
function placeOf(rows: Row[], earlier: Place | undefined): Place {
  const { name, file, line } = rows.reduce((first, row) =>
    (row.line ?? 0) < (first.line ?? 0) ? row : first,
  );
  const sites = Math.max(rows.filter((row) => 'total' in row).length, earlier?.sites ?? 1);
  return file || !earlier ? { name, file, line, sites } : { ...earlier, sites };
}

type LookUp = (row: Named) => number;

/** Adds up those of one row, which each thread gives apart. */
function lookUp(times: SiteTime[] = []): LookUp {
  const keyOf = ({ name, file, line }: Named) => JSON.stringify([name, file, line]);
  const sums = new Map<string, number>();
  for (const site of times) sums.set(keyOf(site), (sums.get(keyOf(site)) ?? 0) + site.time);
  return (row) => sums.get(keyOf(row)) ?? 0;
}

/** The percentiles of several sites are weighted by their calls. */
function toReading(rows: Row[], heldUp: LookUp, quartile: LookUp): Reading {
  const reading = { ...NO_CALLS };
  for (const row of rows) {
    reading.count += row.count;
    if (!('total' in row)) continue;
    reading.finished += row.count;
    for (const field of ['errors', 'total', 'self', 'busy'] as const) reading[field] += row[field];
    // A sample of the calls may have missed the hold-ups.
    if (!row.estimated && heldUp(row) < row.self) reading.heldUp += heldUp(row);
    reading.p25 += Math.min(quartile(row), row.p50) * row.count;
    reading.p50 += row.p50 * row.count;
    reading.estimated ||= row.estimated;
    reading.returnsPromise ||= row.returnsPromise;
  }
  const { p25, p50, finished } = reading;
  return { ...reading, p25: p25 / finished || 0, p50: p50 / finished || 0 };
}

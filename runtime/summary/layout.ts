// Lays out a table of figures, a bar and a name, within a width.
import { escapeControls } from '../core/text.js';

export interface Style {
  /** In columns. */
  width: number;
  color: boolean;
}

export interface Line {
  /** By the heading of their column. */
  cells: Record<string, string>;
  /** From 0 to 1. None for a line that is only a note. */
  share?: number;
  depth: number;
  name: string;
  place: string;
}

const GAP = '  ';
const BAR_CELLS = 5;
const EIGHTHS = ' ▏▎▍▌▋▊▉█';
/** Columns of figures are dropped until the names have this much, and cut to no less than the second. */
const [GOOD_NAME_WIDTH, LEAST_NAME_WIDTH] = [40, 8];
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const COLORS = { bold: 1, dim: 2, red: 31, cyan: 36 };

/** The name comes last, so text of any width leaves the numbers aligned. `spare` columns go first to last. */
export function layOut(headings: string[], spare: string[], given: Line[], style: Style): string[] {
  const lines = given.map((line) => ({
    ...line,
    name: escapeControls(line.name),
    place: escapeControls(line.place),
  }));
  const widest = (measure: (line: Line) => number) =>
    lines.reduce((most, line) => Math.max(most, measure(line)), 0);
  const widths = new Map(
    headings.map((key) => [
      key,
      Math.max(
        key.length,
        widest(({ cells }) => cells[key]?.length ?? 0),
      ),
    ]),
  );
  const room = () =>
    [...widths.values(), bar(0).length].reduce(
      (left, width) => left - width - GAP.length,
      style.width,
    );
  const needed = widest(
    ({ depth, name, place }) => depth * GAP.length + widthOf(name + GAP + place),
  );
  for (const key of spare) if (room() < Math.min(needed, GOOD_NAME_WIDTH)) widths.delete(key);

  const nameWidth = Math.max(room(), LEAST_NAME_WIDTH);
  const figures = (cell: (key: string) => string) =>
    [...widths].map(([key, width]) => cell(key).padStart(width));
  const head = [...figures((key) => key), 'share'.padEnd(bar(0).length), 'name'];
  return [
    paint('bold', head.join(GAP), style),
    ...lines.map((line) => {
      const share = line.share === undefined ? bar(0).replace(/./g, ' ') : bar(line.share);
      const color = (line.share ?? 0) >= 0.25 ? 'red' : 'cyan';
      return [
        ...figures((key) => line.cells[key] ?? ''),
        paint(color, share, style),
        label(line, nameWidth, style),
      ].join(GAP);
    }),
  ];
}

/** Breaks between words. */
export function note(text: string, style: Style): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length && joined.length <= style.width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines.map((line) => paint('dim', line, style));
}

function bar(share: number): string {
  const within = Math.min(Math.max(share, 0), 1) || 0;
  const eighths = Math.round(within * BAR_CELLS * 8);
  const cells = Array.from(
    { length: BAR_CELLS },
    (_, cell) => EIGHTHS[Math.min(Math.max(eighths - cell * 8, 0), 8)],
  );
  return `${cells.join('')}${`${Math.round(within * 100)}%`.padStart(5)}`;
}

/** The place loses its start before the name loses its end. */
export function label(
  { depth, name, place }: Omit<Line, 'cells'>,
  width: number,
  style: Style,
): string {
  const indent = GAP.repeat(depth);
  // Past half of the room, depth is shown as a number.
  const lead = indent.length > width / 2 ? `${depth}> `.padStart(Math.floor(width / 2)) : indent;
  const text = lead + cut([...name], width - lead.length).join('');
  const room = width - widthOf(text) - GAP.length;
  if (!place || room < LEAST_NAME_WIDTH) return text;
  return (
    text +
    GAP +
    paint(
      'dim',
      cut([...place].reverse(), room)
        .reverse()
        .join(''),
      style,
    )
  );
}

function cut(characters: string[], width: number): string[] {
  if (widthOf(characters.join('')) <= width) return characters;
  let used = 1;
  return [...characters.filter((character) => (used += widthOf(character)) <= width), '…'];
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += character > '\u10ff' && WIDE.test(character) ? 2 : 1;
  return width;
}

function paint(color: keyof typeof COLORS, text: string, style: Style): string {
  return style.color ? `\u001b[${COLORS[color]}m${text}\u001b[0m` : text;
}

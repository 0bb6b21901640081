export interface Range {
  start: number;
  end: number;
}

/** Both count from 1. Columns count UTF-16 units, as editors do, and leave out a byte-order mark. */
export interface Position {
  line: number;
  column: number;
}

/** One file's text, and the questions about it that its syntax tree cannot answer. */
export class Source {
  private lineStarts: number[] | undefined;
  private readonly commentEnds: Map<number, number>;

  constructor(
    /** Relative to the project's root, with forward slashes. */
    readonly file: string,
    readonly text: string,
    readonly comments: Range[],
  ) {
    this.commentEnds = new Map(comments.map(({ start, end }) => [start, end]));
  }

  slice(node: { start?: number | null; end?: number | null }): string {
    return this.text.slice(node.start ?? 0, node.end ?? 0);
  }

  position(offset: number): Position {
    this.lineStarts ??= [
      this.text.startsWith('\ufeff') ? 1 : 0,
      ...Array.from(
        this.text.matchAll(/\r\n?|[\n\u2028\u2029]/g),
        (end) => end.index + end[0].length,
      ),
    ];
    const line = Math.max(
      partitionPoint(this.lineStarts, (start) => start <= offset),
      1,
    );
    return { line, column: offset - this.lineStarts[line - 1]! + 1 };
  }

  /** The code before a comment on its line, if the comment is the last thing there. */
  codeEndedBy({ start, end }: Range): string {
    let after = end;
    while (this.text[after] === ' ' || this.text[after] === '\t') after++;
    if (!/[\n\r]/.test(this.text.charAt(after))) return '';
    return this.text.slice(start - this.position(start).column + 1, start).trim();
  }

  /** Where the first token at or after `offset` starts. */
  nextToken(offset: number): number {
    for (;;) {
      while (/\s/.test(this.text.charAt(offset))) offset++;
      const end = this.commentEnds.get(offset);
      if (end === undefined) return offset;
      offset = end;
    }
  }
}

/** How many leading items of a sorted list pass the test. */
export function partitionPoint<T>(items: T[], isBefore: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(items[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}

// Code that is put together from stretches of a source and added text, and its source map.
import type { Node } from '@babel/types';
import type { SourceMapMappings } from '@jridgewell/sourcemap-codec';
import { partitionPoint } from '../../plugin-babel/source/source-text.js';

const NEWLINE = 10;
const WORD = /[\w$\\\u0080-\uffff]/;

export class Output {
  code = '';
  readonly names = new Map<string, number>();
  readonly mappings: SourceMapMappings = [[]];
  /** The place in the source that added text maps to. */
  origin = 0;
  private lineStart = 0;
  private lastCharacter = '';
  private isAdding = false;
  private readonly sourceLines = [0];

  constructor(
    private readonly source: string,
    private readonly nodeAt: (Node | undefined)[],
  ) {
    for (let at = source.indexOf('\n'); at >= 0; at = source.indexOf('\n', at + 1))
      this.sourceLines.push(at + 1);
  }

  /** `text` has no line break. */
  add(text: string): void {
    if (!text) return;
    this.keepApart(text[0]!);
    if (!this.isAdding) this.mark(this.code.length, this.lineOf(this.origin), this.origin);
    this.isAdding = true;
    this.append(text);
  }

  copy(start: number, end: number): void {
    if (start === end) return;
    const { source, nodeAt } = this;
    this.keepApart(source[start]!);
    const shift = this.code.length - start;
    let line = this.lineOf(start);
    for (let at = start; at < end; at++) {
      if (source.charCodeAt(at) === NEWLINE) {
        line++;
        this.mappings.push([]);
        this.lineStart = at + shift + 1;
      } else if (nodeAt[at] || at === start) this.mark(at + shift, line, at, nodeAt[at]);
    }
    this.isAdding = false;
    this.append(source.slice(start, end));
  }

  closeStatement(): void {
    if (this.lastCharacter !== ';') this.add(';');
  }

  private append(text: string): void {
    this.code += text;
    this.lastCharacter = text[text.length - 1]!;
  }

  private keepApart(next: string): void {
    if (WORD.test(this.lastCharacter) && WORD.test(next)) this.code += ' ';
  }

  private lineOf(offset: number): number {
    return partitionPoint(this.sourceLines, (start) => start <= offset) - 1;
  }

  private mark(offset: number, line: number, sourceOffset: number, node?: Node): void {
    const column = offset - this.lineStart;
    const sourceColumn = sourceOffset - this.sourceLines[line]!;
    const segments = this.mappings[this.mappings.length - 1]!;
    if (node?.type !== 'Identifier') return void segments.push([column, 0, line, sourceColumn]);
    if (!this.names.has(node.name)) this.names.set(node.name, this.names.size);
    segments.push([column, 0, line, sourceColumn, this.names.get(node.name)!]);
  }
}

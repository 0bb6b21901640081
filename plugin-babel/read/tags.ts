// Finds the tags in a file's comments. A tag is tied to code by the position of the next token,
// never by the node that a parser hung its comment on: parsers differ in that.
import type { Diagnostics } from '../source/diagnostics.js';
import { problems } from '../source/problems.js';
import { partitionPoint, type Range, type Source } from '../source/source-text.js';
import { isLongerThan } from '../source/strings.js';
import type { Annotation } from './annotation.js';
import { parseAnnotation } from './grammar.js';
import { intendedTag, TAG_START, tagWithoutHyphen } from './spelling.js';

const MAX_TAG_LENGTH = 4000;
const LINE = /[^\n\r\u2028\u2029]+/g;
const TAG = /^([\s\u200b*/!]*)@trace(-file|-ignore|-statement)?(?=$|[\s\u200b:=("'`“‘„])/i;
const ANY_TAG = /^([\s\u200b*/!]*)@([\w-]+)(?=$|[\s\u200b:=("'`“‘„])/;

/** A `@trace`, `@trace-statement` or `@trace-ignore`, from a comment or a decorator. */
export interface Tag {
  at: number;
  ignores: boolean;
  annotation: Annotation;
  /** Ends a line that closes or opens a function, which is likelier meant than what follows. */
  trails?: boolean;
  /** Follows any code on its line, and ends that line. */
  endsLine?: boolean;
  /** `@trace-statement`, which no other target takes. */
  isStatement?: boolean;
}

interface Waiting {
  tag: Tag;
  anchor: number;
  /** The first token after any opening parentheses at `anchor`. */
  innerAnchor: number;
}

export class Tags {
  /** The options of `@trace-file`, if the file has one. */
  fileAnnotation: Annotation | undefined;
  private readonly all: Waiting[] = [];
  private readonly taken = new Set<Tag>();

  constructor(
    private readonly source: Source,
    private readonly diagnostics: Diagnostics,
  ) {
    for (const comment of source.comments) this.readComment(comment);
  }

  get isEmpty(): boolean {
    return !this.all.length;
  }

  /** The free tags whose next token, or one inside the parentheses there, lies in the range. */
  within(start: number, end = start): Tag[] {
    return this.free(start, end).filter(({ isStatement }) => !isStatement);
  }

  beforeStatement(start: number, end: number): Tag[] {
    return this.free(start, end).filter(({ ignores }) => !ignores);
  }

  private free(start: number, end: number): Tag[] {
    const found = [];
    const first = this.firstFrom(start);
    for (let index = first; index < this.all.length && this.all[index]!.anchor <= end; index++) {
      const { tag } = this.all[index]!;
      if (!this.taken.has(tag)) found.push(tag);
    }
    return found;
  }

  hasAnyWithin(start: number, end: number): boolean {
    return !this.isEmpty && (this.all[this.firstFrom(start)]?.anchor ?? Infinity) <= end;
  }

  take(tags: Tag[]): void {
    for (const tag of tags) this.taken.add(tag);
  }

  untaken(): Tag[] {
    return this.free(0, Infinity);
  }

  private firstFrom(start: number): number {
    return partitionPoint(this.all, ({ innerAnchor }) => innerAnchor < start);
  }

  private readComment({ start, end }: Range): void {
    const { text } = this.source;
    const isBlock = text[start + 1] === '*';
    const body = text.slice(start + 2, isBlock ? end - 2 : end);
    if (!TAG_START.test(body)) return;
    for (const line of (isBlock ? trimEnd(body, /\*/) : body).matchAll(LINE)) {
      const match = TAG.exec(line[0]);
      const lineStart = start + 2 + line.index;
      if (!match) {
        this.warnIfMisspelt(line[0], lineStart);
        continue;
      }
      const at = lineStart + match[1]!.length;
      const kind = match[2]?.toLowerCase();
      const rest = trimEnd(line[0].slice(match[0].length), /[\s\u200b]/);
      const meant = kind ? undefined : tagWithoutHyphen(rest);
      if (meant) this.diagnostics.warn(at, problems.tagAsName(meant));
      // The words after `@trace-ignore` are free to give the reason.
      const annotation =
        kind === '-ignore' ? {} : this.parse(rest, lineStart + match[0].length, at);
      const before = line.index ? '' : this.source.codeEndedBy({ start, end });
      const placement = { at, trails: endsWithFunction(before), endsLine: !!before };
      const meaning = {
        annotation,
        ignores: kind === '-ignore',
        isStatement: kind === '-statement',
      };
      if (kind === '-file') this.addFileTag(annotation, at);
      else this.addTag({ ...placement, ...meaning }, end);
    }
  }

  private warnIfMisspelt(line: string, lineStart: number): void {
    const [, indent = '', word = ''] = ANY_TAG.exec(line) ?? [];
    const intended = intendedTag(word);
    if (intended)
      this.diagnostics.warn(lineStart + indent.length, problems.misspelt(word, intended));
  }

  private parse(text: string, offset: number, at: number): Annotation {
    if (isLongerThan(text, MAX_TAG_LENGTH))
      this.diagnostics.report(at, problems.tagTooLong(MAX_TAG_LENGTH));
    else if (text.includes('\ufffd')) this.diagnostics.report(at, problems.notUtf8());
    else return parseAnnotation(text, offset, this.diagnostics);
    return {};
  }

  private addFileTag({ name, ...options }: Annotation, at: number): void {
    if (name) this.diagnostics.report(at, problems.namedFileTag());
    this.fileAnnotation = { ...this.fileAnnotation, ...options };
  }

  private addTag(tag: Tag, commentEnd: number): void {
    const { source } = this;
    const previous = this.all.at(-1);
    // A run of tags shares its next token, which is then looked for only once.
    const anchor =
      previous && previous.anchor >= commentEnd ? previous.anchor : source.nextToken(commentEnd);
    let innerAnchor = anchor;
    while (source.text[innerAnchor] === '(') innerAnchor = source.nextToken(innerAnchor + 1);
    this.all.push({ tag, anchor, innerAnchor });
  }
}

/** The braces of a JSX attribute are not a body's. */
function endsWithFunction(code: string): boolean {
  const endsWithBody = /[{}]$/.test(trimEnd(code, /[;,)]/)) && !code.includes('={');
  return endsWithBody || (code.includes('=>') && /[;,]$/.test(code));
}

function trimEnd(text: string, character: RegExp): string {
  let end = text.length;
  while (end > 0 && character.test(text[end - 1]!)) end--;
  return text.slice(0, end);
}

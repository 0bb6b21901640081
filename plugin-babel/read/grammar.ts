// The text after `@trace`: an optional name, then key=value pairs.
import type { Diagnostics } from '../source/diagnostics.js';
import { problems } from '../source/problems.js';
import { AnnotationBuilder, KEYS, type Annotation, type Token } from './annotation.js';

/** Each opening quote and what may close it. Editors curl quotes, and not always both. */
const CLOSING_QUOTES: Record<string, string> = {
  '"': '"”',
  '“': '"”“',
  '”': '"”',
  '„': '"”“',
  "'": "'",
  '‘': "'’",
  '’': "'’",
  '`': '`',
};

/** Options that people write with no value, which would then pass for the whole name. */
const SWITCHES = ['await', 'keep'];

const SPACES = /[\s\u200b]*/y;
const SEPARATORS = /[\s\u200b,]*/y;
const WORD = /[^\s\u200b]*/y;
const KEY = /([a-z_][\w-]*)[\s\u200b]*=/iy;

/** `text` starts at the offset `at` of the file. */
export function parseAnnotation(text: string, at: number, diagnostics: Diagnostics): Annotation {
  return new Parser(text, at, diagnostics).parse();
}

class Parser {
  private index = 0;
  private readonly builder: AnnotationBuilder;

  constructor(
    private text: string,
    private readonly offset: number,
    private readonly diagnostics: Diagnostics,
  ) {
    this.builder = new AnnotationBuilder(diagnostics);
  }

  parse(): Annotation {
    this.eat(SPACES);
    this.eat(/[:=]/y);
    this.eat(SPACES);
    if (this.readHead()) this.readOptions();
    return this.builder.annotation;
  }

  /** Reads the name, and the parentheses of `@trace(…)`. False after an error that ends the line. */
  private readHead(): boolean {
    const opening = this.at;
    let needsClosing = false;
    if (this.text[this.index] === '(') {
      const isWhollyInside = /\);?$/.test(this.text);
      const nameStart = this.index;
      this.index++;
      this.eat(SPACES);
      if (isWhollyInside) this.text = this.text.slice(0, this.text.lastIndexOf(')'));
      else if (this.isAtQuote() || this.text[this.index] === ')') needsClosing = true;
      else this.index = nameStart;
    }

    const isEmptyCall = needsClosing && !this.isAtQuote();
    const name = this.isAtQuote()
      ? this.readQuoted()
      : isEmptyCall
        ? { text: '', at: opening }
        : this.readWords();
    if (!name) return false;
    if (name.text) {
      this.builder.claim({ text: 'name', at: name.at });
      this.builder.set('name', name, 'comment');
    }
    this.eat(SPACES);
    if (!needsClosing || this.eat(/\)/y)) return true;
    this.diagnostics.report(opening, problems.unclosedParenthesis());
    return false;
  }

  private readOptions(): void {
    for (this.eat(SEPARATORS); this.index < this.text.length; this.eat(SEPARATORS)) {
      const at = this.at;
      const written = this.eat(KEY)?.[1];
      if (written === undefined)
        return this.diagnostics.report(at, problems.strayText(this.eat(WORD)![0]));
      const key = this.builder.claim({ text: written.toLowerCase(), at });
      const value = this.readValue(key === 'props');
      if (!value) return;
      if (key) this.builder.set(key, value, 'comment');
    }
  }

  private readValue(isList: boolean): Token | undefined {
    const afterEquals = this.at;
    this.eat(SPACES);
    if (this.isAtQuote()) return this.readQuoted();
    const at = this.at;
    if (at > afterEquals && this.isAtKey()) return { text: '', at: afterEquals };
    let text = this.eat(WORD)![0];
    // A list goes on across spaces beside a comma.
    for (
      this.eat(SPACES);
      isList && this.index < this.text.length && !this.isAtKey();
      this.eat(SPACES)
    ) {
      if (!text.endsWith(',') && this.text[this.index] !== ',') break;
      text += this.eat(WORD)![0];
    }
    return { text: withoutTrailingComma(text), at };
  }

  private readWords(): Token | undefined {
    const at = this.at;
    const words = [];
    for (; this.index < this.text.length && !this.isAtKey(); this.eat(SPACES)) {
      const wordStart = this.at;
      const word = this.eat(WORD)![0];
      if (isOptionInOtherSyntax(word, !words.length))
        return void this.diagnostics.report(wordStart, problems.strayText(word));
      words.push(word);
    }
    const text = withoutTrailingComma(words.join(' '));
    const key = text.toLowerCase();
    if (SWITCHES.includes(key)) return void this.diagnostics.report(at, problems.bareSwitch(key));
    return { text, at };
  }

  private readQuoted(): Token | undefined {
    const at = this.at;
    const closing = CLOSING_QUOTES[this.text[this.index++]!]!;
    let text = '';
    while (this.index < this.text.length) {
      const character = this.text[this.index++]!;
      if (closing.includes(character)) return { text, at };
      const next = this.text[this.index];
      const isEscape =
        character === '\\' && next !== undefined && (next === '\\' || closing.includes(next));
      text += isEscape ? this.text[this.index++] : character;
    }
    this.diagnostics.report(at, problems.unclosedQuote());
    return undefined;
  }

  private get at(): number {
    return this.offset + this.index;
  }

  private isAtQuote(): boolean {
    return this.text.charAt(this.index) in CLOSING_QUOTES;
  }

  private isAtKey(): boolean {
    KEY.lastIndex = this.index;
    return KEY.test(this.text);
  }

  private eat(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.index;
    const match = pattern.exec(this.text);
    if (match) this.index = pattern.lastIndex;
    return match;
  }
}

/** `{ track: 'Data' }` or `track:Data`, which would otherwise pass for a name. */
function isOptionInOtherSyntax(word: string, isFirst: boolean): boolean {
  return (
    (isFirst && word.startsWith('{')) ||
    KEYS.some((key) => word.startsWith(`${key}:`) && word !== `${key}:`)
  );
}

function withoutTrailingComma(text: string): string {
  return text.endsWith(',') ? text.slice(0, -1) : text;
}

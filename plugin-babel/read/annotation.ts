// The options of one annotation, checked in the same way for comments and decorators.
import { COLORS, MAX_NAME_LENGTH } from '../options.js';
import type { Diagnostics } from '../source/diagnostics.js';
import { problems } from '../source/problems.js';
import { isLongerThan } from '../source/strings.js';
import { parsePath, type Path } from './paths.js';

const MAX_TOOLTIP_LENGTH = 1000;
const MAX_PROPS = 32;

export const KEYS = [
  'name',
  'track',
  'group',
  'color',
  'tooltip',
  'props',
  'min',
  'sample',
  'await',
  'keep',
] as const;

export type OptionKey = (typeof KEYS)[number];
export type Literal = string | number | boolean | null;

/** A name as it is shown in the summary, and the text around its holes if it has any. */
export interface Name {
  text: string;
  parts: string[];
  paths: Path[];
}

export type Prop = { label: string; path: Path } | { label: string; literal: Literal };

export interface Annotation {
  name?: Name;
  track?: string;
  group?: string;
  color?: string;
  tooltip?: string;
  props?: Prop[];
  min?: number;
  sample?: number;
  await?: boolean;
  keep?: boolean;
}

export interface Token {
  text: string;
  at: number;
}

export function plainName(text: string): Name {
  return { text, parts: [text], paths: [] };
}

export class AnnotationBuilder {
  readonly annotation: Annotation = {};
  private readonly seen = new Set<OptionKey>();

  constructor(private readonly diagnostics: Diagnostics) {}

  /** The option that `key` names, unless it is unknown or was given before. */
  claim({ text, at }: Token): OptionKey | undefined {
    const key = KEYS.find((known) => known === text);
    if (!key) return this.refuse(at, problems.unknownOption(text, KEYS));
    if (this.seen.has(key)) return this.refuse(at, problems.repeatedOption(key));
    this.seen.add(key);
    return key;
  }

  /** `number` is the value of a number literal. Only comments have holes and paths. */
  set(key: OptionKey, value: Token, from: 'comment' | 'code', number?: number): void {
    const { annotation } = this;
    const { text, at } = value;
    if (!text) return this.refuse(at, problems.missingValue(key));
    const limit = key === 'tooltip' ? MAX_TOOLTIP_LENGTH : MAX_NAME_LENGTH;
    if (key !== 'props' && isLongerThan(text, limit))
      return this.refuse(at, problems.valueTooLong(key, limit));
    const expect = (expected: string) => this.refuse(at, problems.badValue(key, text, expected));
    const lowerCase = text.toLowerCase();

    switch (key) {
      case 'name':
        annotation.name = from === 'comment' ? this.parseName(value) : plainName(text);
        return;
      case 'props':
        return from === 'comment' ? this.setProps(this.parseProps(value), at) : expect('an object');
      case 'color':
        if (!COLORS.includes(lowerCase)) return this.refuse(at, problems.badColor(text, COLORS));
        annotation.color = lowerCase;
        return;
      case 'min':
        annotation.min = number ?? parseDecimal(lowerCase.replace(/ms$/, ''));
        return annotation.min >= 0 && annotation.min < Infinity
          ? undefined
          : expect('a number of milliseconds, such as 0.5');
      case 'sample':
        annotation.sample = number ?? parseDecimal(text);
        return annotation.sample >= 0 && annotation.sample <= 1
          ? undefined
          : expect('a number from 0 to 1');
      case 'await':
      case 'keep':
        annotation[key] = lowerCase === 'true';
        return lowerCase === 'true' || lowerCase === 'false' ? undefined : expect('true or false');
      default:
        annotation[key] = text;
    }
  }

  setProps(props: Prop[], at: number): void {
    if (props.length > MAX_PROPS) this.refuse(at, problems.tooManyProps(MAX_PROPS));
    else this.annotation.props = props;
  }

  private parseName({ text, at }: Token): Name | undefined {
    const [first, ...holes] = text.split('${');
    const name: Name = { text, parts: [first!], paths: [] };
    for (const hole of holes) {
      const end = hole.indexOf('}');
      if (end < 0) return this.refuse(at, problems.unclosedHole());
      const path = this.parsePath(hole.slice(0, end).trim(), at);
      if (!path) return undefined;
      name.paths.push(path);
      name.parts.push(hole.slice(end + 1));
    }
    return name;
  }

  private parseProps({ text, at }: Token): Prop[] {
    const labels = new Set(text.split(',').map((label) => label.trim()));
    return [...labels].flatMap((label) => {
      const path = label && this.parsePath(label, at);
      return path ? [{ label, path }] : [];
    });
  }

  private parsePath(text: string, at: number): Path | undefined {
    return parsePath(text, at) ?? this.refuse(at, problems.badPath(text));
  }

  private refuse(at: number, message: string): undefined {
    this.diagnostics.report(at, message);
  }
}

function parseDecimal(text: string): number {
  return /^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : NaN;
}

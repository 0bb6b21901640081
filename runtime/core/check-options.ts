import { escapeControls, toText } from './text.js';

export type Rule = [expected: string, accepts: (value: unknown) => boolean];

export function wholeNumberUpTo(max: number): Rule {
  return [
    `a whole number from 1 to ${max}`,
    (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= max,
  ];
}

/** Throws on an unknown option or a bad value. `undefined` stands for the default. */
export function checkOptions(caller: string, options: unknown, rules: Record<string, Rule>): void {
  const valid = Object.keys(rules).join(', ');
  const refuse = (problem: string) => new TypeError(`tracemark: ${caller}() ${problem}.`);
  if (typeof options !== 'object' || !options) {
    throw refuse(`takes its options as an object with any of: ${valid}`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, key)) {
      throw refuse(`has no option ${quote(key)}. Use one of: ${valid}`);
    }
    const [expected, accepts] = rules[key]!;
    if (!accepts(value)) throw refuse(`needs ${key} to be ${expected}, not ${quote(value)}`);
  }
}

export function quote(value: unknown): string {
  return escapeControls(typeof value === 'string' ? JSON.stringify(toText(value)) : toText(value));
}

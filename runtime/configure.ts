import { flush, offTheClock } from './delivery.js';
import { state } from './state.js';
import { toText } from './text.js';
import { clearTimeline } from './timeline.js';
import type { Configuration } from './types.js';

type Rule = [expected: string, accepts: (value: unknown) => boolean];

const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
const RULES: Record<keyof Configuration, Rule> = {
  enabled: BOOLEAN,
  output: [
    '"measure", "timestamp" or "none"',
    (value) => value === 'measure' || value === 'timestamp' || value === 'none',
  ],
  marks: BOOLEAN,
  limit: ['a number, 0 or more', (value) => typeof value === 'number' && value >= 0],
};

/** Changes the given settings and keeps the rest. A bad one throws, and none is changed. */
export function configure(settings: Configuration): void {
  if (typeof settings !== 'object' || !settings) {
    throw new TypeError('tracemark: configure() takes an object, such as { output: "none" }.');
  }
  const changes = Object.entries(settings).filter(([, value]) => value !== undefined);
  for (const [key, value] of changes) check(key, value);
  // Spans that have finished go out under the settings that they ran with.
  flush();
  Object.assign(state, Object.fromEntries(changes));
  if (state.entryCount > state.limit) offTheClock(clearTimeline);
}

function check(key: string, value: unknown): void {
  if (!Object.hasOwn(RULES, key)) {
    const valid = Object.keys(RULES).join(', ');
    throw new TypeError(
      `tracemark: configure() has no option ${quote(key)}. Use one of: ${valid}.`,
    );
  }
  const [expected, accepts] = RULES[key as keyof Configuration];
  if (!accepts(value)) {
    throw new TypeError(
      `tracemark: configure() needs ${key} to be ${expected}, not ${quote(value)}.`,
    );
  }
}

function quote(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(toText(value)) : toText(value);
}

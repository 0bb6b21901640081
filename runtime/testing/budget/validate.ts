import { quote } from '../../core/check-options.js';
import { FIELDS, type Budget, type Field } from './model.js';
import { nearest } from './spelling.js';

const EXAMPLE = '{ "loadUser": { "count": 1 } }';

/** Throws a `TypeError` for all that is no budget, or would limit less than it seems to. */
export function validateBudget(budget: unknown): asserts budget is Budget {
  const problem = problemOfBudget(budget);
  if (problem) throw new TypeError(`tracemark: ${problem}`);
}

function problemOfBudget(budget: unknown): string | undefined {
  if (!isPlain(budget))
    return `a budget is a plain object such as ${EXAMPLE}, not ${describe(budget)}.`;
  const keys = Reflect.ownKeys(budget);
  if (!keys.length) return `the budget is empty, so it checks nothing. Write one like ${EXAMPLE}.`;
  for (const key of keys) {
    if (typeof key !== 'string' || !key) return `the budget's key ${quote(key)} is no name.`;
    const problem = problemOfLimits(key, budget[key]);
    if (problem) return `the budget of ${quote(key)} ${problem}`;
  }
}

function problemOfLimits(key: string, limits: unknown): string | undefined {
  if (!isPlain(limits)) {
    const fix = isField(key) ? ` Put the limits under a name: ${EXAMPLE}.` : '';
    return `must be a plain object such as { "count": 1 }, not ${describe(limits)}.${fix}`;
  }
  const fields = Reflect.ownKeys(limits);
  if (!fields.length) return `has no limit. Give any of: ${FIELDS.join(', ')}.`;
  for (const field of fields) {
    if (!isField(field)) {
      // `min` is a figure of the summary, and no slip for `max`.
      const meant = field === 'min' ? undefined : nearest(String(field), FIELDS);
      const guess = meant ? ` Did you mean "${meant}"?` : '';
      return `has no field ${quote(field)}.${guess} The fields are: ${FIELDS.join(', ')}.`;
    }
    const limit = limits[field];
    if (!Number.isFinite(limit) || (limit as number) < 0)
      return `needs ${field} to be a finite number, 0 or more, not ${quote(limit)}.`;
  }
}

const isField = (key: unknown): key is Field => (FIELDS as readonly unknown[]).includes(key);

/** Of any realm. What it inherits would go unchecked, as after `__proto__:` in a literal. */
function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || !value) return false;
  const above = Object.getPrototypeOf(value) as object | null;
  return !above || (!Object.getPrototypeOf(above) && Object.hasOwn(above, 'isPrototypeOf'));
}

function describe(value: unknown): string {
  const text = quote(value);
  return typeof value === 'object' && text === '[Object]'
    ? 'one that inherits from another. For the name __proto__, write ["__proto__"]'
    : text;
}

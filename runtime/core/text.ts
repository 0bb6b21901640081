const MAX_TEXT_LENGTH = 200;

/** Short text for any value, in constant time: objects are named, never walked. */
export function toText(value: unknown, limit = MAX_TEXT_LENGTH): string {
  let text: string;
  try {
    text = describeValue(value);
  } catch {
    text = '(unreadable)';
  }
  if (text.length <= limit) return text;
  // A slice alone would keep the whole original alive, and may end in half a character.
  return [...text.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, ''), '…'].join('');
}

export function readText(read: () => unknown): string {
  try {
    return toText(read());
  } catch {
    return '(unreadable)';
  }
}

/** For all that is printed: newlines, terminal escapes and direction controls are shown, not obeyed. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function describeValue(value: unknown): string {
  if (typeof value === 'function') return '[function]';
  if (typeof value === 'bigint' && Math.abs(Number(value)) > 1e200) return '[bigint]';
  if (typeof value !== 'object' || !value) return String(value);
  if (Array.isArray(value)) return `Array(${value.length})`;
  if (value instanceof Date) return Date.prototype.toISOString.call(value);
  const kind: unknown = (Object.getPrototypeOf(value) as object | null)?.constructor?.name;
  return `[${(typeof kind === 'string' && kind) || 'Object'}]`;
}

export const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

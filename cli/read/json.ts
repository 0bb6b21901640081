import { NoTrace, Refusal } from '../refusal.js';

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function fieldsOf(value: unknown): Fields {
  return isFields(value) ? value : {};
}

export function isAmount(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && value < Infinity;
}

export function parseJson(text: string): unknown {
  if (!text) throw new NoTrace('it is empty. Record it again.');
  try {
    return JSON.parse(text);
  } catch (error) {
    // Such as a tsconfig.json, with its comments.
    const Kind = /"(traceEvents|ph)"|^\{\s*"metadata"/.test(text) ? Refusal : NoTrace;
    throw new Kind(describeFault(text, (error as Error).message));
  }
}

function describeFault(text: string, message: string): string {
  if (!/^[{[]/.test(text)) return 'it is not JSON, so it is no trace file.';
  const position = Number(/at position (\d+)/.exec(message)?.[1]);
  if (message.startsWith('Unexpected end') || position >= text.length) {
    return 'it is cut off before the end of its JSON. Copy or record it again.';
  }
  const place = position >= 0 ? ` at line ${lineAt(text, position)}` : '';
  return `its JSON is damaged${place} (${message.replace(/ \(line .*| is not valid JSON/, '')}).`;
}

export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = -1; (at = text.indexOf('\n', at + 1)) >= 0 && at < position;) line++;
  return line;
}

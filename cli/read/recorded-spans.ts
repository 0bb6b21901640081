import { Refusal } from '../refusal.js';
import { fieldsOf, isAmount } from './json.js';
import type { ReadSpan } from './summarise.js';

/** The spans of a trace file, from its complete events. */
export function recordedSpans(events: unknown[]): ReadSpan[] {
  const spans: ReadSpan[] = [];
  const parentIds: unknown[] = [];
  const byId = new Map<unknown, ReadSpan>();
  events.forEach((event, index) => {
    const { cat, ph, name, ts, dur, args } = fieldsOf(event);
    if (cat !== 'tracemark' || ph !== 'X') return;
    if (typeof name !== 'string' || !isAmount(ts) || !isAmount(dur)) {
      throw new Refusal(`it is damaged: traceEvents[${index}] needs a name, a ts and a dur.`);
    }
    const { id, parentId, busy, error, file, line, name: given, unfinished } = fieldsOf(args);
    if (unfinished) return;
    const span: ReadSpan = {
      name: typeof given === 'string' ? given : name,
      file: typeof file === 'string' ? file : undefined,
      line: isAmount(line) ? line : undefined,
      start: ts / 1000,
      duration: dur / 1000,
      busy: isAmount(busy) ? Math.min(busy, dur / 1000) : dur / 1000,
      error: error === true,
      parent: undefined,
    };
    spans.push(span);
    parentIds.push(parentId ?? null);
    if (isAmount(id)) byId.set(id, span);
  });
  spans.forEach((span, index) => (span.parent = byId.get(parentIds[index])));
  return spans;
}

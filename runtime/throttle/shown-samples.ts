// The few spans that a throttled site still gives to the timeline and the listeners.
import { flushIfDue } from '../core/delivery.js';
import type { Span } from '../core/model.js';
import { isDrawn, openSpan } from '../core/spans.js';
import { state } from '../core/state.js';
import type { Sample } from './model.js';

/** A prime, so that it does not keep step with a workload. */
export const SHOWN_EVERY = 4093;

/** In the name and the props, since every output shows at least one of them. */
export function markAsSample(span: Span): void {
  span.name = `${span.site.record.name} (sampled)`;
  span.props = [['sampled', 'throttled: most calls have no span']];
}

export function show({ gate, start, error }: Sample, end: number, duration: number, self: number) {
  const span = openSpan((gate.sampleSite ??= { ...gate.site, spare: undefined }));
  markAsSample(span);
  span.start = start;
  span.end = end;
  span.duration = span.busy = duration;
  span.self = self;
  span.error = error;
  span.drawn = state.output !== 'none' && isDrawn(span, gate.samples);
  gate.nextShown = gate.calls + SHOWN_EVERY;
  // While it is still open, so that the delivery counts as overhead to the samples around it.
  if (span.drawn || state.listeners.length) state.queue.push(span);
  if (state.queue.length) flushIfDue();
  state.openSpans--;
}

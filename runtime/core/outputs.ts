// The ways of drawing that only `configure` can choose, so that only a program with it carries them.
import type { Span } from './model.js';
import { state, type State } from './state.js';
import { drawMeasure, writeEntry, type ExtendedConsole } from './timeline.js';

export function chooseDrawing(): State['draw'] {
  if (state.output === 'timestamp') return drawStamp;
  return state.marks ? drawWithMarks : undefined;
}

function drawStamp({ name, site }: Span, start: number, end: number, color: string): void {
  (console as ExtendedConsole).timeStamp?.(name, start, end, site.shownTrack, site.group, color);
}

function drawWithMarks(span: Span, start: number, end: number, color: string): void {
  if (!state.clock?.measure) return;
  writeEntry('mark', `start ${span.name}`, { startTime: start });
  writeEntry('mark', `end ${span.name}`, { startTime: end });
  drawMeasure(span, start, end, color);
}

import { checkOptions, type Rule } from './check-options.js';
import { flush, offTheClock } from './delivery.js';
import { chooseDrawing } from './outputs.js';
import { state } from './state.js';
import { clearTimeline } from './timeline.js';
import type { Configuration } from './types.js';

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
  checkOptions('configure', settings, RULES);
  // Spans that have finished go out under the settings that they ran with.
  flush();
  const changes = Object.entries(settings).filter(([, value]) => value !== undefined);
  Object.assign(state, Object.fromEntries(changes));
  state.draw = chooseDrawing();
  if (state.entryCount > state.limit) offTheClock(clearTimeline);
}

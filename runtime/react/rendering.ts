// Splits the time in which a subtree rendered into its own, that of the traced code inside it, and
// tracemark's.
import { atLeastZero, now } from '../core/clock.js';
import { state } from '../core/state.js';

export interface Rendering {
  start: number;
  /** From `start` to `stop()`. */
  elapsed: number;
  /** The part that is tracemark's, and the part that is other spans' `self`. */
  overhead: number;
  claimed: number;
}

export interface Rendered {
  render: number;
  self: number;
}

/** Until it is stopped, its `overhead` and `claimed` are the readings at its start. */
export function startRendering(): Rendering {
  state.throttle?.handOver();
  // tracemark times its own work only while something is open.
  state.openSpans++;
  return { start: now(), elapsed: 0, overhead: state.overhead, claimed: state.claimed };
}

export function stopRendering(rendering: Rendering): void {
  // Untimed calls claim their time now, so that it is not the subtree's own too.
  state.throttle?.handOver();
  state.openSpans--;
  rendering.elapsed = now() - rendering.start;
  rendering.overhead = state.overhead - rendering.overhead;
  rendering.claimed = state.claimed - rendering.claimed;
}

export function figuresOf({ elapsed, overhead, claimed }: Rendering): Rendered {
  const render = atLeastZero(elapsed - overhead);
  return { render, self: atLeastZero(render - claimed) };
}

/** As `figuresOf`, and keeps that `self` from the calls and renderings that are running around it. */
export function claim(rendering: Rendering): Rendered {
  const figures = figuresOf(rendering);
  state.claimed += figures.self;
  return figures;
}

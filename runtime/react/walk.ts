// One walk of React's through a subtree. It may pause in the middle, and may be thrown away, so its
// time is taken from what is around it only when it is committed.
import * as React from 'react';
import { state } from '../core/state.js';
import { currentTurn } from './probe.js';
import {
  claim,
  figuresOf,
  startRendering,
  stopRendering,
  type Rendered,
  type Rendering,
} from './rendering.js';

interface Walks {
  innermost: Walk | undefined;
  /** For how long traced code has run outside components while some walk was open. */
  unrelated: number;
}

/** In the shared state, as markers and annotated elements may come from two copies of this file. */
function walks(): Walks {
  return (state.walks ??= { innermost: undefined, unrelated: 0 } satisfies Walks) as Walks;
}

export class Walk {
  /** React yielded on the way, so the time in between holds other work too. */
  paused = false;
  private open = true;
  private outer = walks().innermost;
  private callerId = state.current?.id;
  private turn = currentTurn();
  private unrelatedBefore = walks().unrelated;
  private rendering: Rendering = startRendering();

  static begin(): Walk {
    state.onOutermostRun = noteUnrelated;
    return (walks().innermost = new Walk());
  }

  get start(): number {
    return this.rendering.start;
  }

  end(): void {
    if (!this.open) return;
    const { rendering } = this;
    this.open = false;
    stopRendering(rendering);
    walks().innermost = this.outer?.open ? this.outer : undefined;
    if (!walks().innermost) state.onOutermostRun = undefined;
    this.paused = this.turn !== currentTurn();
    if (!this.paused) return;
    const inPauses = walks().unrelated - this.unrelatedBefore;
    rendering.claimed -= inPauses;
    rendering.elapsed -= inPauses;
    rendering.overhead = 0;
  }

  /** On the server a walk is never thrown away. */
  claimNow(): Rendered {
    return claim(this.rendering);
  }

  /** Inner walks commit first. `profiled` is React's own figure, which leaves pauses out. */
  commit(profiled: number | undefined): Rendered {
    const { rendering } = this;
    rendering.elapsed = profiled ?? rendering.elapsed;
    const isSameCall = !this.paused && state.current?.id === this.callerId;
    const figures = isSameCall ? claim(rendering) : figuresOf(rendering);
    for (let walk = this.outer; walk && !walk.open; walk = walk.outer) {
      walk.rendering.claimed += figures.self;
    }
    return figures;
  }
}

function noteUnrelated(elapsed: number): void {
  if (!isInComponent()) walks().unrelated += elapsed;
}

interface Internals {
  H?: Hooks;
  ReactCurrentDispatcher?: { current?: Hooks };
}
type Hooks = Record<'useState' | 'useEffect', unknown> | null;

/** Outside a function component, React's hooks are all one function, which throws. */
function isInComponent(): boolean {
  const internals = (Reflect.get(
    React,
    '__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE',
  ) ?? Reflect.get(React, '__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED')) as
    Internals | undefined;
  const hooks = internals?.H ?? internals?.ReactCurrentDispatcher?.current;
  return hooks?.useState !== hooks?.useEffect;
}

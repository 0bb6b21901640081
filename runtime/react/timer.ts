import { Component, createElement, type ReactElement } from 'react';
import { now } from '../core/clock.js';
import { state } from '../core/state.js';
import {
  containsFallback,
  fiberOf,
  isInHiddenTree,
  requestCommitCall,
  subtreeRendered,
  workedOn,
  type Fiber,
} from './fiber.js';
import type { Flow } from './flow.js';
import { endOuterWait, noteSuspension } from './outer-waits.js';
import { createProbe } from './probe.js';
import { Profiler } from './real-react.js';
import { report, type TimerProps, type Times, type Trace } from './trace.js';
import { Walk } from './walk.js';

interface Props extends TimerProps {
  flow?: Flow;
  done?: boolean;
}

/** React's latest walk through the subtree. It counts only if a commit follows. */
interface Pass {
  walk: Walk;
  formerChild: Fiber | null;
  /** The probe's fiber, if anything below it was worked on. */
  fiber?: Fiber;
  /** Those of this render: `this.props` may be left over from one that React threw away. */
  props?: Props;
  /** The figure of React's Profiler. */
  profiled?: number;
}

/** Reports the commits of its children. Each layer has one child, so `useId` does not see it. */
export class Timer extends Component<Props> {
  private pass: Pass | undefined;
  /** Kept apart from `pass`, which may be dropped before React leaves the subtree. */
  private walk: Walk | undefined;
  private mounted = false;
  private profiled = false;
  private renderedOnServer = false;
  /** Since when a boundary inside has been showing its fallback. */
  private waitingSince: number | undefined;

  private Probe = createProbe(
    () => this.enter(),
    () => this.leave(),
  );

  /** Production React never calls this. */
  private onRender = (_id: string, _phase: string, renderTime: number) => {
    this.profiled = true;
    if (this.pass) this.pass.profiled = renderTime;
    this.commit();
  };

  override render(): ReactElement {
    const children = createElement(this.Probe, { value: true, children: this.props.children });
    return createElement(Profiler, { id: 'tracemark', onRender: this.onRender, children });
  }

  override componentDidMount(): void {
    this.commit();
  }

  override componentDidUpdate(): void {
    this.commit();
  }

  /** Also called when a fallback hides the subtree. */
  override componentWillUnmount(): void {
    this.pass = undefined;
  }

  private probeFiber(): Fiber | null | undefined {
    return fiberOf(this)?.child?.child;
  }

  private enter(): void {
    this.endWalk();
    this.pass = undefined;
    if (!state.enabled || this.renderedOnServer) return;
    const formerChild = this.probeFiber()?.child ?? null;
    this.pass = { formerChild, walk: (this.walk = Walk.begin()) };
  }

  private endWalk(): void {
    this.walk?.end();
    this.walk = undefined;
  }

  private leave(): void {
    const { pass } = this;
    this.endWalk();
    if (!pass) return;
    const probe = this.probeFiber();
    if (!probe) return this.leaveOnServer(pass);
    const fiber = (pass.fiber = workedOn(probe, pass.formerChild));
    if (!fiber) return;
    const own = fiber.return!.return!;
    const { trace } = (pass.props = own.memoizedProps as Props);
    if (trace) noteSuspension(fiber, trace.name, pass.walk.start);
    // A hidden tree's commit is announced only when it is shown, which may be much later.
    if (isInHiddenTree(fiber)) this.pass = undefined;
    else if (!this.profiled) requestCommitCall(own);
  }

  /** A stream comes back for what suspended, but does not leave when it has finished that. */
  private leaveOnServer({ walk }: Pass): void {
    const { trace } = this.props;
    this.pass = undefined;
    this.renderedOnServer = true;
    if (!trace || walk.paused) return;
    const { start } = walk;
    const { render, self } = walk.claimNow();
    report(trace, { phase: 'server', start, end: start + render, render, self });
  }

  private commit(): void {
    const { pass, mounted } = this;
    const { trace, flow, done } = pass?.props ?? this.props;
    const end = now();
    this.pass = undefined;
    this.mounted = true;
    try {
      if (trace && flow) {
        flow.step(
          trace,
          !!done,
          { start: pass?.walk.start ?? end, end },
          () => pass && timesOf(pass),
        );
      } else if (!trace || !state.enabled) this.waitingSince = undefined;
      else if (pass?.fiber) this.reportCommit(trace, pass, pass.fiber, mounted, end);
    } catch {
      // The runtime never throws into React.
    }
  }

  private reportCommit(trace: Trace, pass: Pass, fiber: Fiber, mounted: boolean, end: number) {
    const { start } = pass.walk;
    if (!mounted || subtreeRendered(fiber)) {
      const phase = mounted ? 'update' : 'mount';
      report(trace, { phase, start, end, ...timesOf(pass), commit: end - start });
    }
    const since = this.waitingSince ?? endOuterWait(fiber, trace.name);
    const waiting = containsFallback(fiber, since !== undefined);
    this.waitingSince = waiting ? (since ?? start) : undefined;
    if (since !== undefined && !waiting) {
      report(trace, { phase: 'suspense', start: since, end, render: 0, self: 0 });
    }
  }
}

/** Call it once, and only for a pass that is reported: it takes the time from what is around. */
function timesOf({ walk, profiled }: Pass): Times {
  return { ...walk.commit(profiled), holdsPauses: walk.paused && profiled === undefined };
}

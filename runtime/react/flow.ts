import { useEffect, useInsertionEffect, useState } from 'react';
import { now } from '../core/clock.js';
import { report, type Entry, type Times, type Trace } from './trace.js';

/** A journey of several commits, reported as one entry. */
export class Flow {
  private open: { trace: Trace; start: number; times: Times } | undefined;
  private wasDone = false;
  private connected = false;
  private unmounted = false;

  /** Takes in one commit. After `done`, the first commit without it begins the next journey. */
  step(
    trace: Trace,
    done: boolean,
    { start, end }: Pick<Entry, 'start' | 'end'>,
    takeTimes: () => Times | undefined,
  ): void {
    if (done && this.wasDone) return;
    this.wasDone = done;
    const open = (this.open ??= { trace, start, times: { render: 0, self: 0 } });
    open.trace = trace;
    const { render = 0, self = 0, holdsPauses } = takeTimes() ?? {};
    open.times.render += render;
    open.times.self += self;
    open.times.holdsPauses ||= holdsPauses;
    if (done) this.close('done', end);
  }

  connect(): () => void {
    this.connected = true;
    return () => {
      this.connected = false;
      const end = now();
      const abandon = () => this.connected || this.close('abandoned', end);
      // StrictMode only pretends to unmount, and connects again at once.
      if (this.unmounted) abandon();
      else void Promise.resolve().then(abandon);
    };
  }

  watchUnmount(): () => void {
    this.unmounted = false;
    return () => void (this.unmounted = true);
  }

  private close(outcome: Entry['outcome'], end: number): void {
    const { open } = this;
    this.open = undefined;
    if (!open) return;
    report(open.trace, { phase: 'flow', outcome, start: open.start, end, ...open.times });
  }
}

export function useFlow(active: boolean): Flow | undefined {
  const [instance] = useState(() => new Flow());
  const flow = active ? instance : undefined;
  // Neither is cleaned up behind a Suspense fallback, as a layout effect would be. StrictMode
  // leaves the first alone, but React 18 skips its clean-up in a hidden tree.
  useInsertionEffect(() => flow?.watchUnmount(), [flow]);
  useEffect(() => flow?.connect(), [flow]);
  return flow;
}

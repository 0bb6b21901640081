// The timers of `sendTo`. The app may have wrapped the globals in traced code, so they are called
// muted. And a host may cancel them unasked: `next dev` does, in its edge sandbox, at every edit.
import { offTheClock } from '../core/delivery.js';
import { uptime } from '../core/host.js';

export interface Timer {
  due: number;
  cancel(): void;
}

export interface Timers {
  /** Never behind a timer that has fired, even if a test has frozen the clock. */
  now(): number;
  /** Only a timer that `holds` keeps a process open. */
  later(work: () => void, delay: number, holds?: boolean): Timer;
  /** Sets again each timer that should have fired by now. */
  reviveOverdue(): void;
}

const SLACK = 50;

export function createTimers(): Timers {
  const pending = new Map<Timer, () => void>();
  let lead = 0;
  const now = () => uptime() + lead;
  return {
    now,
    later(work, delay, holds = false) {
      let clear: () => void;
      const fire = () => {
        if (!pending.has(timer)) return;
        timer.cancel();
        lead += Math.max(timer.due - now(), 0);
        work();
      };
      const set = (wait: number) => {
        timer.due = now() + wait;
        clear = setTimer(fire, wait, holds);
      };
      const timer: Timer = { due: 0, cancel: () => void (pending.delete(timer) && clear()) };
      pending.set(timer, () => (clear(), set(0)));
      set(Math.max(delay, 0));
      return timer;
    },
    reviveOverdue() {
      const time = now();
      for (const [{ due }, revive] of pending) if (time > due + SLACK) revive();
    },
  };
}

function setTimer(fire: () => void, delay: number, holds: boolean): () => void {
  let handle: ReturnType<typeof setTimeout> | undefined;
  let clearSpare: (() => void) | undefined;
  offTheClock(() => {
    handle = setTimeout(fire, delay);
    if (!holds) handle.unref?.();
    if ('EdgeRuntime' in globalThis) clearSpare = setEngineTimer(fire, delay + SLACK);
  });
  return () => offTheClock(() => (clearSpare?.(), clearTimeout(handle)));
}

type WaitAsync = (cell: Int32Array, at: 0, value: 0, delay: number) => { value: Promise<string> };

/** A timer that the sandbox does not know of. Throws where the engine has none to give. */
function setEngineTimer(fire: () => void, delay: number): () => void {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const { value } = (Reflect.get(Atomics, 'waitAsync') as WaitAsync)(cell, 0, 0, delay);
  void value.then((reason) => reason === 'timed-out' && fire());
  return () => Atomics.notify(cell, 0);
}

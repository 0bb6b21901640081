/** The name of the symbol under which `process` has what the watchdog calls. */
export const INTERRUPT_KEY = 'tracemark.agent.interrupt';

/** Places in the shared array. From `fatal` on: for each of `SIGNALS`, whether it would kill. */
export const SLOTS = { answered: 0, saved: 1, started: 2, fatal: 3 };

/** Why the watchdog interrupts: a signal will kill, the program handles one, or it does not yield. */
export type Reason = 'dying' | 'signal' | 'busy';

export interface WatchdogData {
  folder: string;
  /** When the agent began to listen for signals, on the machine's clock. */
  since: number;
  shared: Int32Array;
}

// What Linux knows of the time that this thread has had, and has been kept from having.
import fs from 'node:fs';

// Taken now, before the program can mock them.
const { openSync, readSync } = fs;
const cpuUsage = process.cpuUsage.bind(process);

/** Since the thread began. Times are milliseconds. */
export interface Schedule {
  running: number;
  /** Ready to run, with no core free. */
  queued: number;
  /** How often it was given a core. */
  turns: number;
  /** How often it gave one up, to wait for something. */
  sleeps: number;
}

/** None on a system that does not tell. The reader gives NaN if the program has closed its files. */
export function openScheduler(): (() => Schedule) | undefined {
  try {
    const readTimes = readerOf('/proc/thread-self/schedstat');
    const readStatus = readerOf('/proc/thread-self/status');
    let last: Schedule | undefined;
    return () => {
      // This brings the kernel's figure up to date, which is otherwise that of its last tick.
      cpuUsage();
      const [running = NaN, queued = NaN, turns = NaN] = readTimes().split(' ').map(Number);
      const sleeps =
        turns === last?.turns
          ? last.sleeps
          : Number(/\nvoluntary_ctxt_switches:\s*(\d+)/.exec(readStatus())?.[1]);
      return (last = { running: running / 1e6, queued: queued / 1e6, turns, sleeps });
    };
  } catch {
    return undefined;
  }
}

/** If it never slept, that is all the time in which it did not run: a virtual core can stall too. */
export function timeLost(from: Schedule, to: Schedule, elapsed: number): number {
  return to.sleeps === from.sleeps
    ? elapsed - (to.running - from.running)
    : to.queued - from.queued;
}

function readerOf(path: string): () => string {
  const file = openSync(path, 'r');
  const buffer = Buffer.alloc(8192);
  return () => {
    try {
      return buffer.toString('latin1', 0, readSync(file, buffer, 0, buffer.length, 0));
    } catch {
      return '';
    }
  };
}

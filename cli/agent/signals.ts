// A signal with no handler ends a process before it can save. So the agent stands in, for just as
// long as the program has no handler of its own: it saves, and then dies of that signal.
import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { onEvent } from './process-events.js';
import { handledFile, machineTime, SERIES_VARIABLE, SIGNALS } from './protocol.js';
import type { Saver } from './saver.js';
import { INTERRUPT_KEY, SLOTS, type Reason, type WatchdogData } from './watchdog-data.js';

/** Milliseconds. */
const TIME_TO_START = 1000;

const kill = process.kill.bind(process);

export function guardSignals(folder: string, saver: Saver): void {
  const shared = new Int32Array(new SharedArrayBuffer(4 * (SLOTS.fatal + SIGNALS.length)));
  const handled = new Set<NodeJS.Signals>();
  let isDying = false;

  // tsx replaces the methods of `process`, to hide a listener of its own.
  const listenersOf = (signal: string) => EventEmitter.prototype.listeners.call(process, signal);
  const isFatal = (signal: string) => listenersOf(signal).every((other) => other === standIn);

  function prepareToDie(): void {
    saver.save({ ended: true });
    isDying = true;
    for (const signal of SIGNALS) process.off(signal, standIn);
  }

  /** Node names the signal; `process.emit('SIGINT')` of the program's does not, and kills nobody. */
  function standIn(signal?: NodeJS.Signals, number?: number): void {
    if (!signal || !number || !isFatal(signal)) return;
    prepareToDie();
    kill(process.pid, signal);
    // Process 1 of a container is deaf to its own signals.
    carryOn();
  }

  function carryOn(): void {
    isDying = false;
    SIGNALS.forEach(update);
  }

  function update(signal: NodeJS.Signals): void {
    if (isDying) return;
    const fatal = isFatal(signal);
    Atomics.store(shared, SLOTS.fatal + SIGNALS.indexOf(signal), +(fatal && !handled.has(signal)));
    if (!fatal) process.off(signal, standIn);
    else if (!listenersOf(signal).length) process.on(signal, standIn);
  }

  function noteHandled(signal: NodeJS.Signals): void {
    handled.add(signal);
    update(signal);
    try {
      writeFileSync(path.join(folder, handledFile(process.pid, signal)), '');
    } catch {
      // The run is over, and nobody asks any more.
    }
  }

  // Each in the order that never leaves a signal with no listener, as Node would stop watching it.
  const events: EventEmitter = process;
  events.on('newListener', (event: NodeJS.Signals, listener: unknown) => {
    if (SIGNALS.includes(event) && listener !== standIn) process.nextTick(update, event);
  });
  events.prependListener('removeListener', (event: NodeJS.Signals) => {
    if (SIGNALS.includes(event)) update(event);
  });
  for (const signal of SIGNALS) {
    // Once a handler has begun a shutdown, the watchdog must not cut it short.
    onEvent(signal, () => isFatal(signal) || noteHandled(signal));
    update(signal);
  }

  // A process that signals itself must die there and then, not at the next turn of the loop.
  const original = process.kill;
  process.kill = function (pid, signal = 'SIGTERM') {
    const name = [...SIGNALS, 'SIGKILL' as const].find(
      (known) => known === signal || constants.signals[known] === signal,
    );
    const hitsSelf = [process.pid, -process.pid, 0].includes(Number(pid));
    if (!name || !hitsSelf || !isFatal(name)) return original.call(process, pid, signal);
    prepareToDie();
    try {
      return original.call(process, pid, signal);
    } finally {
      carryOn();
    }
  };

  startWatchdog({ folder, since: machineTime(), shared }, (reason) =>
    saver.whenFree(() => {
      if (reason === 'busy') return saver.isOverdue() && saver.saveMidStep();
      if (reason === 'dying') prepareToDie();
      else saver.saveMidStep();
      Atomics.store(shared, SLOTS.saved, 1);
      Atomics.notify(shared, SLOTS.saved);
    }),
  );
}

function startWatchdog(workerData: WatchdogData, onInterrupt: (reason: Reason) => void): void {
  Reflect.defineProperty(process, Symbol.for(INTERRUPT_KEY), { value: onInterrupt });
  const url = new URL('./watchdog.js', import.meta.url);
  const watchdog = new Worker(url, { workerData, env: {}, execArgv: [] });
  watchdog.on('message', () => {
    Atomics.store(workerData.shared, SLOTS.answered, 1);
    Atomics.notify(workerData.shared, SLOTS.answered);
  });
  // Without it, only a program that never yields is slow to stop.
  watchdog.on('error', () => {});
  watchdog.unref();
  // Its start takes tens of milliseconds of a core, which a busy machine would take from the program.
  if (process.env[SERIES_VARIABLE])
    Atomics.wait(workerData.shared, SLOTS.started, 0, TIME_TO_START);
}

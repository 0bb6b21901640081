// A listener runs only when the event loop turns, so with the agent's alone, Ctrl-C would not stop
// a long computation. This thread hears of the signal from the command, has the inspector interrupt
// the main thread to save, and then lets the signal do what it would have done.
import { existsSync, readFileSync, watch } from 'node:fs';
import type * as Inspector from 'node:inspector';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { NOTICE_FILE, SIGNALS, type Notice } from './protocol.js';
import { INTERRUPT_KEY, SLOTS, type Reason, type WatchdogData } from './watchdog-data.js';

/** Milliseconds for the event loop to answer. tsx kills a child that is silent for 60. */
const PATIENCE = 15;
/** The same where the signal went to a launcher, which may or may not pass it on. */
const PATIENCE_IN_DOUBT = 2000;
const TIME_TO_SAVE = 3000;
const POLL_INTERVAL = 100;
const CHECK_INTERVAL = 1000;

const { folder, since, shared } = workerData as WatchdogData;
const file = path.join(folder, NOTICE_FILE);
// Node can be built without it.
const inspector = process.features.inspector
  ? (createRequire(import.meta.url)('node:inspector') as typeof Inspector)
  : undefined;

function isSetWithin(slot: number, time: number, ask: () => void): boolean {
  Atomics.store(shared, slot, 0);
  ask();
  return Atomics.wait(shared, slot, 0, time) !== 'timed-out';
}

function isResponsive(patience: number): boolean {
  return isSetWithin(SLOTS.answered, patience, () => parentPort!.postMessage(0));
}

function interrupt(reason: Reason): void {
  if (!inspector) return;
  const session = new inspector.Session();
  session.connectToMainThread();
  const expression = `process[Symbol.for('${INTERRUPT_KEY}')]('${reason}')`;
  session.post('Runtime.evaluate', { expression, silent: true });
  // At once, as Node prints a line if a process ends with a session open.
  session.disconnect();
}

function respond({ signal, pid = process.pid }: Notice): void {
  const patience = pid === process.pid ? PATIENCE : PATIENCE_IN_DOUBT;
  if (isResponsive(patience)) return;
  const isFatal = () => !!Atomics.load(shared, SLOTS.fatal + SIGNALS.indexOf(signal));
  const fatal = isFatal();
  const hasSaved = isSetWithin(SLOTS.saved, TIME_TO_SAVE, () =>
    interrupt(fatal ? 'dying' : 'signal'),
  );
  // A thread that waits in a system call takes no interrupt, and so still has its listener.
  if (fatal && isFatal()) process.kill(process.pid, hasSaved ? signal : 'SIGKILL');
}

let heard = since;

function readNotice(): void {
  if (!existsSync(file)) return;
  const notice = JSON.parse(readFileSync(file, 'utf8')) as Notice;
  if (notice.time <= heard) return;
  heard = notice.time;
  respond(notice);
}

try {
  watch(path.dirname(file), readNotice);
} catch {
  // The system has run out of watchers.
  setInterval(readNotice, POLL_INTERVAL);
}
// A launcher may kill the process before a signal's interrupt has saved anything.
setInterval(() => isResponsive(PATIENCE) || interrupt('busy'), CHECK_INTERVAL);
// One may have come while this thread was starting.
readNotice();
Atomics.store(shared, SLOTS.started, 1);
Atomics.notify(shared, SLOTS.started);

import { MessagePort } from 'node:worker_threads';
import { machineTime } from './protocol.js';
import type { Saver } from './saver.js';

/** A worker that sends many messages may spend this many milliseconds on it, and this share. */
const ALLOWANCE = 100;
const SHARE = 0.05;

/** A worker is often terminated as soon as it has sent its answer, so it saves first. */
export function saveBeforeMessages(saver: Saver): void {
  const began = machineTime();
  const original = MessagePort.prototype.postMessage;
  MessagePort.prototype.postMessage = function postMessage(this: MessagePort, ...args: unknown[]) {
    if (saver.spent < ALLOWANCE + SHARE * (machineTime() - began)) saver.saveChanges();
    Reflect.apply(original, this, args);
  };
}

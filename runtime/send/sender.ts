// When `sendTo` sends: in rounds while the app runs, and without a pause once it ends.
import { isBrowser } from '../core/host.js';
import type { Courier } from './courier.js';
import { MAX_BODY_BYTES, type Outbox } from './outbox.js';
import type { Timer, Timers } from './timers.js';
import { NO_ANSWER, QUOTA_SHARE } from './transport.js';

/**
 * Sending can itself cause spans: in a wrapper around `fetch`, or in a collector in this process.
 * So after this many rounds with no span from between them, the next ones grow ever rarer.
 */
export const MAX_UNPROMPTED_ROUNDS = 3;

const HOUR = 3_600_000;
/** However long the `timeout`, the end waits no longer for a server that keeps failing. */
const MAX_PATIENCE = 30_000;
/** Lets a process that has nothing else to do notice it. */
const PAUSE_AFTER_LONG_ROUND = 250;

export interface Pace {
  /** This many spans go without waiting for `interval`. */
  fullSize: number;
  interval: number;
  /** The time that the server gets for one batch. */
  patience: number;
  /** The time that it gets for all that wait. */
  timeout: number;
}

export type Sender = ReturnType<typeof createSender>;

export function createSender(pace: Pace, outbox: Outbox, courier: Courier, timers: Timers) {
  const { fullSize, interval, patience, timeout } = pace;
  const { now } = timers;
  const maxBytes = isBrowser() ? QUOTA_SHARE : MAX_BODY_BYTES;
  let timer: Timer | undefined;
  let inRound = false;
  let closing: Promise<void> | undefined;
  let unpromptedRounds = 0;
  let pausedUntil = 0;

  /** `isUrgent` skips the wait for a full batch, but not the wait for a server that failed. */
  function schedule(isUrgent = false): void {
    if (inRound || closing) return;
    const due = nextRoundAt(isUrgent);
    if (due === undefined || (timer && timer.due <= Math.max(due, now()) + 1)) return;
    timer?.cancel();
    timer = timers.later(() => void runRound(), due - now());
  }

  function nextRoundAt(isUrgent: boolean): number | undefined {
    const probeAt = courier.probeAt(false);
    if (outbox.isEmpty() && probeAt === undefined) return;
    const excess = unpromptedRounds - MAX_UNPROMPTED_ROUNDS;
    let wait = interval;
    if (isUrgent || outbox.hasRepeats()) wait = 0;
    else if (excess >= 0) wait = Math.min(Math.max(interval, 1000) * 2 ** excess, HOUR);
    else if (outbox.size() >= fullSize) wait = 0;
    const wanted = Math.min(outbox.isEmpty() ? Infinity : now() + wait, probeAt ?? Infinity);
    return Math.max(wanted, courier.readyAt(false), pausedUntil);
  }

  /** A round sends what waits at its start, one request at a time. */
  async function runRound(): Promise<void> {
    timer = undefined;
    const began = now();
    // A hidden page may have sent it all, or met a failure, since the timer was set.
    if (nextRoundAt(true) === undefined || courier.readyAt(false) > began) return schedule();
    inRound = true;
    let left = outbox.size();
    do {
      const parcel = outbox.take(maxBytes);
      left -= parcel.count;
      await courier.send(parcel);
      if (now() - began < timeout) continue;
      pausedUntil = now() + PAUSE_AFTER_LONG_ROUND;
      break;
    } while (left > 0 && outbox.size() && !courier.failure() && !closing);
    inRound = false;
    if (!courier.failure()) unpromptedRounds++;
    schedule();
  }

  /** Sends what waits, for as long as the server takes it, and counts the rest as lost. */
  async function drain(isListening: boolean): Promise<void> {
    const endsAt = now() + timeout;
    let expired = false;
    const expire = () => ((expired = true), courier.abortAll());
    const deadline = timeout < Infinity ? timers.later(expire, timeout) : undefined;
    if (courier.isBusy()) await courier.whenIdle();
    // Spans that sending causes must not keep this going.
    let left = isListening ? Math.max(outbox.size(), 1) : Infinity;
    let stuckSince: number | undefined;
    let roundTrip = 0;

    while (left > 0 && !expired) {
      const readyAt = outbox.isEmpty() ? courier.probeAt(true) : courier.readyAt(true);
      if (readyAt === undefined) {
        if (!courier.isBusy()) break;
        await courier.whenIdle();
        continue;
      }
      // The last moments go to telling the server of the loss, not to a batch that would be cut off.
      const needs = outbox.size() > fullSize ? roundTrip * 1.5 : 0;
      const grace = Math.min(Math.max(patience, courier.failure()?.retryAfter ?? 0), MAX_PATIENCE);
      if (readyAt) stuckSince ??= now();
      const latest = Math.min(endsAt - needs, (stuckSince ?? Infinity) + grace);
      if (Math.max(readyAt, now()) > latest) break;
      if (readyAt > now()) await sleepUntil(readyAt);
      if (expired || (outbox.isEmpty() && !outbox.hasDoubts())) continue;
      const parcel = outbox.take(maxBytes);
      const sentAt = now();
      const { kind } = await courier.send(parcel);
      if (kind === 'failed' || (kind === 'unknown' && !parcel.count)) continue;
      if (kind === 'refused') courier.forgetFailure();
      stuckSince = undefined;
      roundTrip = now() - sentAt;
      left -= parcel.count;
    }
    if (left > 0) await giveUp(expired);
    deadline?.cancel();
  }

  async function giveUp(isOutOfTime: boolean): Promise<void> {
    const failure = courier.failure();
    const lost = outbox.abandon();
    const cause = failure?.cause ?? 'out of time';
    if (lost)
      courier.warn(`never confirmed the last ${lost === 1 ? 'span' : `${lost} spans`} (${cause}).`);
    const mayListen = !failure || (failure.cause !== NO_ANSWER && !failure.retryAfter);
    if (outbox.isEmpty()) return;
    const notice = outbox.take(maxBytes);
    if (mayListen && !isOutOfTime) await courier.send(notice);
  }

  function sleepUntil(time: number): Promise<void> {
    return new Promise((resolve) => timers.later(resolve, time - now(), true));
  }

  function close(isListening: boolean): Promise<void> {
    timer?.cancel();
    timer = undefined;
    return (closing = drain(isListening));
  }

  return {
    schedule,
    onSpan() {
      if (!inRound && !closing) unpromptedRounds = 0;
      timers.reviveOverdue();
      schedule();
    },
    /** For a process that has run out of work, and may yet find more. */
    async flush(): Promise<void> {
      if (closing) return;
      const flushing = close(true);
      await flushing;
      if (closing === flushing) closing = undefined;
    },
    /** For good: no span is added after this. */
    stop(): Promise<void> {
      return closing ? (closing = closing.then(() => drain(false))) : close(false);
    },
  };
}

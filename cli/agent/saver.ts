// Saves a thread's results as it goes, as SIGKILL and `terminate()` give no notice.
import fs from 'node:fs';
import path from 'node:path';
import { isMainThread, threadId } from 'node:worker_threads';
import { flush, offTheClock } from '../../runtime/core/delivery.js';
import { state } from '../../runtime/core/state.js';
import { countCalls } from '../../runtime/trace-file/tally.js';
import type { Collector } from './collector.js';
import { FILES, machineTime, MAX_SPANS, type Batch, type ThreadState } from './protocol.js';

// Taken now, before the program can mock them.
const { appendFileSync, renameSync, rmSync, writeFileSync } = fs;
const { setInterval } = globalThis;
const now = performance.now.bind(performance);

const INTERVAL = 250;
/** After a save, the program runs for at least this many times as long. */
const REST_FACTOR = 20;

interface Occasion {
  /** The thread is about to end. */
  ended?: boolean;
  /** The runtime is halfway through a step, so it must not deliver spans. */
  readOnly?: boolean;
}

export class Saver {
  /** Milliseconds that saving has taken. */
  spent = 0;
  private readonly origin = machineTime() - now();
  private readonly base: string;
  private began = 0;
  private hasEnded = false;
  private isSaving = false;
  private isUnsaved = false;
  private savedCalls = 0;
  private due = Infinity;
  private spansInFile = 0;
  private afterSave: (() => void) | undefined;

  constructor(
    folder: string,
    private readonly collector: Collector,
  ) {
    // A long run can see a process id twice.
    this.base = path.join(folder, `${process.pid}-${threadId}-${Math.round(this.origin)}`);
  }

  start(): void {
    this.began = machineTime();
    // So that the command knows of this thread, however soon it is killed.
    this.write(false);
    this.due = now() + INTERVAL;
    setInterval(() => now() >= this.due && this.saveChanges(), INTERVAL).unref();
  }

  noteActivity(time = 0): void {
    if (!this.isUnsaved && !isMainThread)
      attempt(() => writeFileSync(this.base + FILES.unsaved, ''));
    this.isUnsaved = true;
    // A program that never yields runs no timer. A faked clock may run ahead of the real one.
    if (time >= this.due && now() >= this.due) this.save({ readOnly: true });
  }

  saveChanges(): void {
    // Throttled calls are counted with no span.
    if (this.isUnsaved || countCalls() !== this.savedCalls) this.save();
  }

  isOverdue(): boolean {
    return now() >= this.due + INTERVAL;
  }

  /** For an interrupt after which the program goes on. It may have come inside any function. */
  saveMidStep(): void {
    if (this.hasEnded) return;
    // Reading the figures would book the throttle's untimed calls, which it may be doing itself.
    const { throttle } = state;
    state.throttle = undefined;
    try {
      this.save({ readOnly: true });
    } finally {
      state.throttle = throttle;
    }
  }

  /** For an interrupt, which may come in the middle of a save. */
  whenFree(work: () => void): void {
    if (this.isSaving) this.afterSave = work;
    else work();
  }

  save({ ended = false, readOnly = false }: Occasion = {}): void {
    if (!this.began || this.isSaving) return;
    this.isSaving = true;
    this.hasEnded = ended;
    const began = now();
    try {
      if (!readOnly) flush();
      if (readOnly) this.write(ended);
      else offTheClock(() => this.write(ended));
    } finally {
      // At the end of the stack, any call can throw.
      this.isSaving = false;
    }
    const cost = now() - began;
    this.spent += cost;
    this.due = now() + Math.max(INTERVAL / 2, cost * REST_FACTOR);
    const { afterSave } = this;
    this.afterSave = undefined;
    afterSave?.();
  }

  private write(ended: boolean): void {
    attempt(() => {
      const { batch, ...results } = this.collector.collect(now());
      this.append(batch);
      const { pid, argv } = process;
      const script = path.basename(argv[1] ?? 'node');
      const saved: ThreadState = {
        pid,
        threadId,
        script,
        origin: this.origin,
        began: this.began,
        ended,
        ...results,
      };
      writeFileSync(`${this.base}.tmp`, JSON.stringify(saved));
      renameSync(`${this.base}.tmp`, this.base + FILES.state);
      this.savedCalls = countCalls();
      this.isUnsaved &&= state.queue.length > 0;
      if (!this.isUnsaved && !isMainThread) rmSync(this.base + FILES.unsaved, { force: true });
    });
  }

  private append(batch: Batch): void {
    if (!batch.spans.length) return;
    if (this.spansInFile >= MAX_SPANS) {
      renameSync(this.base + FILES.spans, this.base + FILES.olderSpans);
      this.spansInFile = 0;
    }
    appendFileSync(this.base + FILES.spans, `${JSON.stringify(batch)}\n`);
    this.spansInFile += batch.spans.length;
  }
}

/** A full disk must not break the program. */
function attempt(work: () => void): void {
  try {
    work();
  } catch {
    // The command sees that the thread never ended, and says so.
  }
}

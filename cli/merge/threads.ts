// Reads what the agents have saved.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FILES, type Batch, type ThreadState } from '../agent/protocol.js';

export interface SavedThread extends ThreadState {
  label: string;
  /** It made calls after its last save, or may have. */
  isIncomplete: boolean;
  /** Its finished spans, oldest first. */
  batches(): Batch[];
}

/** In the order of their first spans. */
export function readThreads(folder: string): SavedThread[] {
  const threads = basesIn(folder).map((base) => ({ base, state: readState(base) }));
  // A worker that is terminated never ends by itself, but all is known if it had saved.
  return threads
    .sort((a, b) => a.state.began - b.state.began)
    .map(({ base, state }) => ({
      ...state,
      label: `${state.script} (${state.threadId ? `worker ${state.threadId} of ` : ''}pid ${state.pid})`,
      isIncomplete:
        !state.ended &&
        (!state.threadId ||
          existsSync(base + FILES.unsaved) ||
          state.figures.sites.some((site) => site.estimated)),
      batches: () => [FILES.olderSpans, FILES.spans].flatMap((file) => readBatches(base + file)),
    }));
}

/** A launcher may end before the processes that it started. Waits for them while `isPatient()`. */
export async function waitForProcesses(folder: string, isPatient: () => boolean): Promise<void> {
  const isRunning = (base: string) => {
    const [pid, threadId] = path.basename(base).split('-').map(Number);
    return !threadId && isAlive(pid!) && !readState(base).ended;
  };
  while (isPatient() && basesIn(folder).some(isRunning)) await sleep(50);
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function basesIn(folder: string): string[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.endsWith(FILES.state))
    .map((name) => path.join(folder, path.basename(name, FILES.state)));
}

function readState(base: string): ThreadState {
  return JSON.parse(readFileSync(base + FILES.state, 'utf8')) as ThreadState;
}

function readBatches(file: string): Batch[] {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  return lines.flatMap((line) => {
    try {
      return [JSON.parse(line) as Batch];
    } catch {
      // A process was killed as it wrote this line. Its spans count as dropped.
      return [];
    }
  });
}

import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { PluginOptions } from '../../plugin-babel/options.js';
import { STARTED_FILE } from '../agent/protocol.js';
import { toRunFile } from '../merge/run-file.js';
import { readThreads, waitForProcesses } from '../merge/threads.js';
import { causeOf, Refusal } from '../refusal.js';
import type { RunFile } from '../results.js';
import { tracingEnvironment, type Program } from './program.js';
import { PATIENCE_IN_SHUTDOWN, Supervisor, type Ending } from './supervisor.js';

/** Milliseconds to wait for traced processes that outlive the program. */
const PATIENCE = 1000;

export interface Outcome {
  file: RunFile;
  ending: Ending;
  /** Whether any Node process loaded the agent. */
  sawNode: boolean;
}

/** Runs the program to its end. No signal interrupts `conclude`, so the results are never lost. */
export async function traceProgram(
  program: Program,
  options: PluginOptions,
  conclude: (outcome: Outcome) => Promise<void>,
): Promise<Ending> {
  const folder = makeFolder();
  const supervisor = new Supervisor(folder);
  try {
    const ending = await supervisor.run(program, tracingEnvironment(options, folder));
    const signals = supervisor.notices.length;
    const allWereTold = supervisor.notices.some(({ pid }) => !pid);
    const deadline = performance.now() + (allWereTold ? PATIENCE_IN_SHUTDOWN : PATIENCE);
    await waitForProcesses(
      folder,
      () => performance.now() < deadline && supervisor.notices.length === signals,
    );
    const sawNode = existsSync(path.join(folder, STARTED_FILE));
    await conclude({ file: toRunFile(readThreads(folder)), ending, sawNode });
    return ending;
  } finally {
    // A process that lives on may be writing there.
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    await supervisor.release();
  }
}

function makeFolder(): string {
  try {
    return mkdtempSync(path.resolve(tmpdir(), 'tracemark-run-'));
  } catch (error) {
    throw new Refusal(
      `Cannot write in ${tmpdir()}: ${causeOf(error)}. Set TMPDIR to another folder.`,
    );
  }
}

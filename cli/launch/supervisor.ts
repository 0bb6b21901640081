// Runs the program as if the command were not between it and the terminal.
import type { ChildProcess } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import spawn from 'cross-spawn';
import { handledFile, machineTime, NOTICE_FILE, SIGNALS, type Notice } from '../agent/protocol.js';
import { causeOf, Refusal } from '../refusal.js';
import { descendantsOf, orphansAmong, send } from './family.js';
import type { Program } from './program.js';
import { createWitness } from './witness.js';

/** npx gets Ctrl-C too, and sends it on. Within this many milliseconds, that is the same one. */
const ECHO_TIME = 1000;

/** Milliseconds for a process to act on a signal that its launcher did pass on. */
const TIME_TO_HEAR = 250;

/** Milliseconds to wait for processes that have been told to end. */
export const PATIENCE_IN_SHUTDOWN = 10_000;

/** An exit status, or the signal that ended the program. */
export type Ending = number | NodeJS.Signals;

/** From its making until `release`, no signal ends the command itself. */
export class Supervisor {
  /** The signals that the command has had, without their echoes. */
  readonly notices: Omit<Notice, 'time'>[] = [];
  private readonly witness = createWitness();
  private readonly lastToGroup = new Map<NodeJS.Signals, number>();
  private child: ChildProcess | undefined;
  /** The last signal that went to the program alone, and the processes that were below it. */
  private passedOn: { signal: NodeJS.Signals; family: number[] } | undefined;
  private relaying = Promise.resolve();

  constructor(private readonly folder: string) {
    mkdirSync(path.dirname(path.join(folder, NOTICE_FILE)));
    for (const signal of SIGNALS) process.on(signal, this.onSignal);
  }

  async run({ command, args, env: own }: Program, env: NodeJS.ProcessEnv): Promise<Ending> {
    const ending = await new Promise<Ending>((resolve, reject) => {
      this.child = spawn(command, args, { env: { ...env, ...own }, stdio: 'inherit' })
        .on('exit', (status, signal) => resolve(signal ?? status ?? 1))
        .on('error', (error) => reject(new Refusal(`Cannot start ${command}: ${causeOf(error)}.`)));
    });
    await this.relaying;
    await this.stopOrphans();
    return ending;
  }

  /** npm passes a signal to a shell, which dies of it and leaves the server running. */
  private async stopOrphans(): Promise<void> {
    if (!this.passedOn) return;
    const { signal, family } = this.passedOn;
    const told = new Set<number>();
    const signals = this.notices.length;
    const deadline = performance.now() + PATIENCE_IN_SHUTDOWN;
    for (let own = 0; performance.now() < deadline && this.notices.length === signals + own;) {
      if (!orphansAmong(family).length) return;
      await sleep(TIME_TO_HEAR);
      for (const pid of orphansAmong(family).filter((orphan) => !told.has(orphan))) {
        told.add(pid);
        if (existsSync(path.join(this.folder, handledFile(pid, signal)))) continue;
        send(pid, signal);
        this.notify({ signal, pid });
        own++;
      }
    }
  }

  async release(): Promise<void> {
    await this.relaying;
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
    this.witness.dismiss();
  }

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.relaying = this.relaying.then(() => this.relay(signal));
  };

  private async relay(signal: NodeJS.Signals): Promise<void> {
    if (await this.witness.reachedGroup()) {
      this.lastToGroup.set(signal, performance.now());
      this.notify({ signal });
    } else if (performance.now() - (this.lastToGroup.get(signal) ?? -Infinity) > ECHO_TIME) {
      // Before the signal, as afterwards nothing tells whose children they were.
      const family = [...(this.passedOn?.family ?? []), ...descendantsOf(this.child?.pid)];
      if (signal !== 'SIGUSR2') this.passedOn = { signal, family };
      this.child?.kill(signal);
      this.notify({ signal, pid: this.child?.pid });
    }
  }

  private notify(notice: Omit<Notice, 'time'>): void {
    this.notices.push(notice);
    const draft = path.join(this.folder, 'notice.tmp');
    try {
      writeFileSync(draft, JSON.stringify({ ...notice, time: machineTime() }));
      renameSync(draft, path.join(this.folder, NOTICE_FILE));
    } catch {
      // The signal itself has gone out, and only a program that never yields needs more.
    }
  }
}

/** Ends the command as the program ended, so that a shell or a launcher sees the same. */
export function endAs(ending: Ending): void {
  process.exitCode = typeof ending === 'number' ? ending : 128 + constants.signals[ending];
  // To Node, SIGUSR1 means "open the debugger".
  if (typeof ending === 'string' && ending !== 'SIGUSR1' && process.platform !== 'win32') {
    process.kill(process.pid, ending);
  }
}

// Ctrl-C goes to every process of the terminal's group, and `kill` to this one alone. Only the
// second must be passed on: a program that gets a signal twice skips its orderly shutdown. Node
// does not tell who sent a signal, so an idle `cat` in the same group shows how far it reached.
import { spawn } from 'node:child_process';

export interface Witness {
  /** Whether the signal that has just come went to the whole group. */
  reachedGroup(): Promise<boolean>;
  dismiss(): void;
}

export function createWitness(): Witness {
  // Windows has no signals but the console's, which every process in it gets.
  if (process.platform === 'win32') return { reachedGroup: async () => true, dismiss() {} };
  let current = startCat();
  return {
    async reachedGroup() {
      const { cat, died } = current;
      const echoed = new Promise<false>((resolve) => cat.stdout.once('data', () => resolve(false)));
      cat.stdin.write('\n');
      const hasDied = await Promise.race([died, echoed]);
      if (hasDied) current = startCat();
      return hasDied;
    },
    dismiss: () => void current.cat.stdin.end(),
  };
}

function startCat() {
  const cat = spawn('cat', { stdio: ['pipe', 'pipe', 'ignore'] });
  cat.stdin.on('error', () => {});
  const died = new Promise<boolean>((resolve) => {
    cat.on('exit', () => resolve(true));
    // With no `cat` to ask, a signal in a terminal is taken to be the terminal's.
    cat.on('error', () => resolve(!!process.stdin.isTTY));
  });
  return { cat, died };
}

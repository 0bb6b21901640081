// The processes below the program. One that has left the command's process group, as a daemon
// does, is none of them: Ctrl-C would not reach it either.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

interface Process {
  pid: number;
  parent: number;
  group: number;
  isZombie: boolean;
}

export function descendantsOf(pid: number | undefined): number[] {
  const processes = inOwnGroup();
  const found = new Set([pid]);
  for (const known of found) {
    for (const other of processes) if (other.parent === known) found.add(other.pid);
  }
  return [...found].slice(1) as number[];
}

/** Those that still run, with no parent left among them to pass a signal on. */
export function orphansAmong(family: number[]): number[] {
  const alive = family.length ? inOwnGroup().filter(({ pid }) => family.includes(pid)) : [];
  return alive
    .filter(({ parent }) => !alive.some(({ pid }) => pid === parent))
    .map(({ pid }) => pid);
}

export function send(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended meanwhile, or is another user's.
  }
}

function inOwnGroup(): Process[] {
  // Slim containers have no `ps`.
  const lines = process.platform === 'linux' ? fromProc() : fromPs();
  const all = lines.map((line): Process => {
    const [pid, state = '', parent, group] = line.trim().split(/\s+/);
    return {
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
      isZombie: state.startsWith('Z'),
    };
  });
  const own = all.find(({ pid }) => pid === process.pid);
  return all.filter(({ group, isZombie }) => group === own?.group && !isZombie);
}

function fromProc(): string[] {
  const pids = orNothing(() => readdirSync('/proc')).filter((name) => /^\d+$/.test(name));
  // The second field is the program's name, which may hold anything.
  return pids.flatMap((pid) =>
    orNothing(() => [readFileSync(`/proc/${pid}/stat`, 'latin1').replace(/\(.*\)/s, '')]),
  );
}

function fromPs(): string[] {
  const columns = ['pid=', 'stat=', 'ppid=', 'pgid='].flatMap((column) => ['-o', column]);
  return orNothing(() =>
    spawnSync('ps', ['-A', ...columns], { encoding: 'utf8' }).stdout.split('\n'),
  );
}

function orNothing(read: () => string[]): string[] {
  try {
    return read();
  } catch {
    return [];
  }
}

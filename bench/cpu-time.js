// The CPU time of all processes under this one. The kernel adds up only those that a parent waits
// for, and Next.js leaves its workers behind, so each is read from /proc while it lives.
const fs = require('node:fs');

const MS_PER_TICK = 10;
const INTERVAL = 25;

function readProcess(pid) {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    // They follow the name, which may hold spaces.
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return { parent: fields[1], ms: (Number(fields[11]) + Number(fields[12])) * MS_PER_TICK };
  } catch {
    return undefined;
  }
}

const allPids = () => fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name));

/** Starts counting, for processes yet to begin. The result stops it and gives ms: NaN off Linux. */
function countCpuTime() {
  if (process.platform !== 'linux') return () => NaN;
  const strangers = new Set(allPids());
  const times = new Map();
  const sample = () => {
    for (const pid of allPids().filter((pid) => !strangers.has(pid))) {
      const found = readProcess(pid);
      if (!found) continue;
      const isOurs = times.has(pid) || times.has(found.parent) || found.parent === `${process.pid}`;
      if (isOurs) times.set(pid, found.ms);
      else strangers.add(pid);
    }
  };
  const timer = setInterval(sample, INTERVAL).unref();
  return () => {
    clearInterval(timer);
    sample();
    return [...times.values()].reduce((sum, ms) => sum + ms, 0);
  };
}

module.exports = { countCpuTime };

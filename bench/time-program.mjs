// Runs one job of programs/ in Node as often as each message says, and answers with a run's CPU time.
import { summary } from 'tracemark';

const { default: job } = await import(process.argv[2]);
let calls;

process.on('message', async (runs) => {
  const results = [];
  const before = process.cpuUsage();
  for (let run = 0; run < runs; run++) {
    results.push(job());
    await new Promise(setImmediate);
  }
  const { user, system } = process.cpuUsage(before);
  calls ??= summary().reduce((sum, { count }) => sum + count, 0);
  process.send({ time: (user + system) / 1000 / runs, calls, results });
});

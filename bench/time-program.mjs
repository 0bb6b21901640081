// Runs one job of programs/ again and again in Node, and prints the CPU time of a run.
import { summary } from 'tracemark';

const { default: job } = await import(process.argv[2]);
const [warmUps, runs] = process.argv.slice(3).map(Number);

const results = new Set();
async function cpuTime(times) {
  const before = process.cpuUsage();
  for (let run = 0; run < times; run++) {
    results.add(job());
    await new Promise(setImmediate);
  }
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / times;
}

const first = await cpuTime(1);
const calls = summary().reduce((sum, { count }) => sum + count, 0);
await cpuTime(warmUps);
const warm = await cpuTime(runs);
console.log(JSON.stringify({ first, warm, calls, results: [...results] }));

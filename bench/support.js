const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs every job once a round, so that a slow spell of the machine hits all alike. */
async function runRounds(jobs, rounds) {
  const results = Object.fromEntries(Object.keys(jobs).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    const order = round % 2 ? Object.keys(jobs).reverse() : Object.keys(jobs);
    for (const name of order) results[name].push(await jobs[name]());
  }
  return results;
}

/** The median of each job's rounds. */
async function interleave(jobs, rounds) {
  const results = await runRounds(jobs, rounds);
  return Object.fromEntries(
    Object.entries(results).map(([name, values]) => [name, median(values)]),
  );
}

/** Prints Markdown, as docs/performance.md holds it. */
function printTable(header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map(
    (cells) => `| ${cells.join(' | ')} |`,
  );
  console.log(`\n${lines.join('\n')}`);
}

function verdict(value, target, digits = 2) {
  if (value <= target) return value.toFixed(digits);
  const roundsToTarget = Number(value.toFixed(digits)) === target;
  return `${value.toFixed(roundsToTarget ? digits + 2 : digits)} (missed)`;
}

/** The keys of `all` that an environment variable lists, or every one. */
function chosen(variable, all) {
  const keys = process.env[variable]?.split(',') ?? Object.keys(all);
  const unknown = keys.find((key) => !Object.hasOwn(all, key));
  if (unknown === undefined) return keys;
  throw new Error(`${variable} has no "${unknown}". Pick from: ${Object.keys(all).join(', ')}.`);
}

module.exports = { chosen, interleave, median, printTable, runRounds, verdict };

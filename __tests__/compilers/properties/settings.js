/** Fixed and short by default. Set SEED and RUNS for a longer hunt. */
module.exports = (runs) => ({
  seed: Number(process.env.SEED ?? 20261220),
  numRuns: Number(process.env.RUNS ?? runs),
  includeErrorInReport: true,
});

// Writes what Babel gives now as the expected files of the named fixtures, or of all. Read the diff.
const { writeFileSync } = require('node:fs');
const path = require('node:path');
const { SETUPS, compilerFor, transform } = require('../__tests__/support/babel');
const {
  errorLines,
  loadFixtures,
  runThreeWays,
  stageFixture,
} = require('../__tests__/support/fixtures');

/** JSON with a line for each span. */
function formatSpans(lists) {
  const entries = Object.entries(lists)
    .filter(([key, items]) => items.length || key === 'development')
    .map(
      ([key, items]) =>
        `  "${key}": [${items.map((item) => `\n    ${JSON.stringify(item)}`).join()}\n  ]`,
    );
  return `{\n${entries.join(',\n')}\n}\n`;
}

async function update(fixture, stage) {
  const save = (file, text) => writeFileSync(path.resolve(fixture.folder, file), text);
  const filename = path.join(stage.folder, fixture.input);
  const output = (enabled) =>
    transform(fixture.sources[fixture.input], filename, { ...fixture.options, enabled }, fixture);
  try {
    for (const mode of ['dev', 'prod'])
      save(fixture.outputFile(mode), `${output(mode === 'dev')}\n`);
  } catch (error) {
    if (!fixture.isError) throw error;
    return save('error.txt', `${errorLines(error.message).join('\n')}\n`);
  }
  const { compile } = compilerFor(Object.values(SETUPS)[0], fixture);
  const { traced, stripped } = await runThreeWays(stage, fixture, compile);
  if (traced.behaviour.status !== 0)
    throw new Error(`${fixture.name} failed:\n${traced.behaviour.stderr}`);
  save(
    'spans.json',
    formatSpans({
      development: traced.spans,
      production: stripped.spans,
      warnings: traced.warnings,
    }),
  );
}

async function main(names) {
  for (const fixture of loadFixtures().filter(
    ({ name }) => !names.length || names.includes(name),
  )) {
    const stage = stageFixture(fixture);
    try {
      await update(fixture, stage);
    } catch (error) {
      console.error(error.message);
      process.exitCode = 1;
    } finally {
      stage.remove();
    }
  }
}

main(process.argv.slice(2));

// The shared fixtures, as the loader compiles them for Turbopack's dev server.
const path = require('node:path');
const { SETUPS, compilerFor } = require('../../support/babel');
const { loadFixtures, stageFixture } = require('../../support/fixtures');
const { compileBothWays, withRequire } = require('./both-ways');
const { treeOf } = require('./same-tree');

const FIXTURES = loadFixtures();

const canBeModule = ({ sloppy, name }) => !sloppy && !name.includes('commonjs');

/** Only a module is spliced, so a script that can be one is made one. */
function filesOf(fixtures, options) {
  const entries = fixtures.flatMap((fixture) =>
    Object.entries(fixture.sources).map(([file, code]) => [
      `${fixture.name}/${file}`,
      [
        canBeModule(fixture) ? `${code}\nexport {};` : code,
        { ...fixture.options, ...options, root: fixture.name },
      ],
    ]),
  );
  return Object.fromEntries(entries);
}

test.each([{}, { auto: 'all' }, { enabled: false }])(
  "with %j, each is the program that Babel prints, or has Babel's error",
  async (options) => {
    const { printed, spliced } = await compileBothWays(filesOf(FIXTURES, options));
    const essence = (all, name) => [name, all[name].error ?? treeOf(name, all[name].code)];
    for (const name in printed) expect(essence(spliced, name)).toEqual(essence(printed, name));
  },
);

describe('run', () => {
  const runnable = FIXTURES.filter((fixture) => !fixture.isError && canBeModule(fixture));
  let printed, spliced;
  beforeAll(async () => ({ printed, spliced } = await compileBothWays(filesOf(runnable))));

  test('few are left to Babel', () => {
    const left = Object.keys(spliced).filter(
      (name) => spliced[name].map && spliced[name].code === printed[name].code,
    );
    expect(left).toEqual([
      'parents-await-using/input.js',
      'overloads/input.ts',
      'decorators/input.ts',
      'decorators-among-others/input.ts',
      'decorators-by-import/input.ts',
      'decorators-computed/input.ts',
      'inner-declarations/input.js',
      'statement-kinds/input.js',
      'statement-module/broken.js',
      'statement-module/input.js',
      'statement-module-using/input.js',
      'statement-typescript/input.ts',
    ]);
  });

  test.each(runnable.filter(({ type }) => type === 'module').map((it) => [it.name, it]))(
    '%s behaves as before, and gives its spans',
    async (name, fixture) => {
      const { compile } = compilerFor(SETUPS['modern code, the plugin first'], fixture);
      const stage = stageFixture(fixture);
      try {
        const plain = await stage.run(compile);
        const traced = await stage.run((_, file) =>
          compile(withRequire(spliced[`${name}/${path.basename(file)}`].code), file),
        );
        expect(traced.behaviour).toEqual({ ...plain.behaviour, status: 0 });
        expect(traced.spans).toEqual(fixture.expected.development);
      } finally {
        stage.remove();
      }
    },
  );
});

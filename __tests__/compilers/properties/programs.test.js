const { once } = require('node:events');
const { Worker } = require('node:worker_threads');
const fc = require('fast-check');
const { COMPILERS } = require('../../support/compilers');
const { program } = require('./programs');
const settings = require('./settings');

const worker = new Worker(require.resolve('./program-runner'));
afterAll(() => worker.terminate());

async function run(code) {
  worker.postMessage(code);
  const [result] = await once(worker, 'message');
  return result;
}

function expectExactTree({ opened, closed }) {
  expect(closed.map(({ id }) => id).sort((a, b) => a - b)).toEqual(opened);
  const ownToken = new Map(closed.map(({ id, name }) => [id, name.split('<')[0]]));
  const found = closed.map(
    ({ id, parentId }) => `${ownToken.get(id)}<${ownToken.get(parentId) ?? ''}`,
  );
  expect(found).toEqual(closed.map(({ name }) => name));
}

test.each(Object.keys(COMPILERS))(
  '%s: tracing and stripping change no value, error or tick, and each span closes once under its caller',
  async (compiler) => {
    let spanCount = 0;
    const property = fc.asyncProperty(program, async (source) => {
      const compile = (options) =>
        COMPILERS[compiler](source, { filename: 'input.cjs', sloppy: true, ...options }).code;
      const plain = compile({ plain: true });
      // With no plugin at all, SWC numbers one of two functions that share a name across blocks.
      fc.pre(!/\b[abc]\d+\b/.test(plain));
      const { effects } = await run(plain);
      const traced = await run(compile({ enabled: true }));
      expect(traced.effects).toEqual(effects);
      expectExactTree(traced);
      expect(compile({ enabled: false })).toBe(plain);
      spanCount += traced.closed.length;
    });
    const { numRuns, ...rest } = settings(300);
    await fc.assert(property, { numRuns, ...rest });
    expect(spanCount).toBeGreaterThan(numRuns * 2);
  },
  3_600_000,
);

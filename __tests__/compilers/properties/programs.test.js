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
  const ownToken = new Map(
    closed.map(({ id, name }) => [id, name.replace('in ', '').split('<')[0]]),
  );
  const callerOf = (name) =>
    name.startsWith('in ') ? name.slice(3).split('<')[0] : name.split('<')[1];
  expect(
    closed.map(({ name, parentId }) => `${name} under ${ownToken.get(parentId) ?? ''}`),
  ).toEqual(closed.map(({ name }) => `${name} under ${callerOf(name)}`));
}

test.each(Object.keys(COMPILERS))(
  '%s: tracing and stripping change no value, error or tick, and each span closes once under its caller',
  async (compiler) => {
    let [spanCount, statementCount] = [0, 0];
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
      statementCount += traced.closed.filter(({ name }) => name.startsWith('in ')).length;
    });
    const { numRuns, ...rest } = settings(300);
    await fc.assert(property, { numRuns, ...rest });
    expect(spanCount).toBeGreaterThan(numRuns * 2);
    expect(statementCount).toBeGreaterThan(numRuns / 4);
  },
  3_600_000,
);

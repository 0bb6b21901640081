const path = require('node:path');
const vm = require('node:vm');
const esbuild = require('esbuild');
const { launchChromium } = require('../../support/browser.js');
const { ROOT, createProject } = require('../../support/project.js');

/** Uses the whole API, and returns all that a caller can see but the times themselves. */
function exercise(marky) {
  const seen = [];
  const view = (entry) => [entry.constructor.name, entry.entryType, entry.name, Object.keys(entry)];
  const attempt = (call) => {
    // Lets even a coarse clock move on, so that the order is certain.
    for (const until = Date.now() + 2; Date.now() < until;);
    try {
      const result = call();
      seen.push(Array.isArray(result) ? result.map(view) : result && view(result));
      return result;
    } catch (error) {
      seen.push([error.name, error.message]);
    }
  };
  for (const name of ['', undefined, 0, Symbol('s')]) {
    attempt(() => marky.mark(name));
    attempt(() => marky.stop(name));
  }
  attempt(() => marky.stop('unknown'));
  for (const name of ['outer', '__proto__', 7, 'moved', 'moved']) attempt(() => marky.mark(name));
  const [moved, , , outer, again] = ['moved', '7', '__proto__', 'outer', 'outer'].map((name) =>
    attempt(() => marky.stop(name)),
  );
  seen.push(outer.startTime === again.startTime, again.duration > outer.duration);
  seen.push(outer.duration > 8, moved.startTime - outer.startTime > 4);
  const before = attempt(() => marky.getEntries());
  seen.push(before.map((entry) => entry.duration === again.duration));
  seen.push(before === marky.getEntries());
  seen.push(globalThis.performance?.getEntriesByType?.('mark').map(({ name }) => name));
  attempt(() => marky.clear());
  attempt(() => marky.getEntries());
  attempt(() => marky.stop('outer'));
  seen.push(before.length);
  return JSON.stringify(seen);
}

const project = createProject({}, ['marky']);
afterAll(project.remove);

async function printed(source, ...flags) {
  const { stdout, stderr } = await project.node([...flags, '-e', source]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

function bundle(alias) {
  const contents = `import * as marky from 'marky'; globalThis.seen = (${exercise})(marky);`;
  const stdin = { contents, resolveDir: project.folder };
  const settings = {
    stdin,
    alias,
    absWorkingDir: project.folder,
    bundle: true,
    logLevel: 'error',
    write: false,
  };
  return esbuild.buildSync(settings).outputFiles[0].text;
}

test.each([
  ['User Timing', '', 'PerformanceMeasure'],
  ['unsound User Timing', 'performance.clearResourceTimings = undefined', 'Object'],
  [
    'performance.now alone',
    'globalThis.performance = { now: () => process.uptime() * 1e3 }',
    'Object',
  ],
  ['process.hrtime alone', 'delete globalThis.performance', 'Object'],
  [
    'a measure() that returns nothing',
    'const { measure } = performance; performance.measure = (...args) => void measure.apply(performance, args)',
    'PerformanceMeasure',
  ],
])('in Node with %s, it does what marky does', async (_, setup, kind) => {
  const [theirs, ours] = await Promise.all(
    ['marky', 'tracemark/marky'].map((name) =>
      printed(`${setup}; console.log((${exercise})(require('${name}')))`),
    ),
  );
  expect(ours).toEqual(theirs);
  expect(ours).toContainEqual([kind, 'measure', 'outer', expect.any(Array)]);
});

describe('behind a bundler alias', () => {
  const theirs = bundle({});
  const ours = bundle({ marky: 'tracemark/marky' });

  test('with Date.now alone, it does what marky does', () => {
    const run = (code) => JSON.parse(vm.runInNewContext(`${code}; seen`));
    expect([theirs, ours].map((code) => code.includes('tracemark.state'))).toEqual([false, true]);
    expect(run(ours)).toEqual(run(theirs));
    expect(run(ours)).toContainEqual(['Error', 'no known mark: unknown']);
  });

  test('in Chromium it does what marky does, and so does the script-tag build', async () => {
    const browser = await launchChromium();
    try {
      const run = async (script, expression) => {
        const page = await browser.newPage();
        await page.addScriptTag(script);
        return JSON.parse(await page.evaluate(expression));
      };
      const expected = await run({ content: theirs }, 'seen');
      expect(expected).toContainEqual(['PerformanceMeasure', 'measure', 'outer', []]);
      expect(await run({ content: ours }, 'seen')).toEqual(expected);
      const tag = { path: path.join(ROOT, 'dist/tracemark.min.js') };
      expect(await run(tag, `(${exercise})(tracemark.marky)`)).toEqual(expected);
      expect(await run(tag, 'JSON.stringify(Object.keys(tracemark).sort())')).toEqual(
        [...Object.keys(require('tracemark')), 'marky'].sort(),
      );
    } finally {
      await browser.close();
    }
  });
});

test('a measure is written once, and reaches the summary and the exports', async () => {
  const source = `
    import { configure, record, summary } from 'tracemark';
    import marky, { mark } from 'tracemark/marky';
    const recording = record();
    mark('work');
    const { duration } = marky.stop('work');
    configure({ enabled: false });
    marky.stop('work');
    const { spans } = recording.stop().metadata;
    console.log(JSON.stringify({ duration, spans, rows: summary(), entries: marky.getEntries() }));`;
  const { duration, spans, rows, entries } = await printed(source, '--input-type=module');
  expect(rows).toMatchObject([{ name: 'work', count: 1, total: expect.closeTo(duration, 6) }]);
  expect(spans).toBe(1);
  expect(entries).toHaveLength(2);
});

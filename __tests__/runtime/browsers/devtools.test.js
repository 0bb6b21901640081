/* global app, tracemark */
const fs = require('node:fs');
const path = require('node:path');
const { launchChromium } = require('../../support/browser.js');
const { findEntry, listTracks, parseTrace, recordTrace } = require('../../support/devtools.js');
const { ROOT } = require('../../support/project.js');
const { expectTrueNesting } = require('../../support/web/nesting.js');
const { examplePage, optionsPage } = require('../../support/web/pages.js');
const { startServer } = require('../../support/web/server.js');

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

/** Runs a page's `main` while Chromium records, and reads the trace with DevTools' engine. */
async function traceOf(files, settings) {
  const server = await startServer(await files);
  const page = await browser.newPage();
  await page.goto(server.url);
  await page.evaluate((settings) => app.configure(settings), settings);
  const trace = await recordTrace(page, () => page.evaluate(() => app.main()));
  await page.close();
  await server.close();
  return parseTrace(trace);
}

/** Calls within one tick of the browser's coarse clock have no order. */
function sortedTracks(parsed) {
  const tracks = Object.entries(listTracks(parsed));
  return Object.fromEntries(tracks.map(([track, names]) => [track, names.sort()]));
}

describe.each(['measure', 'timestamp'])('with output: "%s"', (output) => {
  let parsed;
  // A limit of 2 shows that DevTools also gets the entries that the buffer does not keep.
  beforeAll(async () => (parsed = await traceOf(optionsPage(), { output, limit: 2 })));

  test('entries arrive on their tracks, in their groups, thinned by min and sample', () => {
    expect(sortedTracks(parsed)).toEqual({
      'Shop/Data': ['user 1', 'user 2'],
      'tracemark/Functions': ['broken', 'plain', 'sampled', 'sampled'],
      'tracemark/Nested': expect.any(Array),
      'tracemark/Palette': Array(10).fill(expect.any(String)),
    });
  });

  test('a caller is above its callee, also when the coarse clock gives them the same times', () => {
    const pairs = Array(10).fill(['caller', 'callee']);
    expect(listTracks(parsed)['tracemark/Nested']).toEqual(pairs.flat());
  });

  test('colours arrive, and a call that throws is drawn as an error', () => {
    const { entries } = parsed.tracks.find(({ track }) => track === 'Palette');
    expect(entries.map(({ color }) => color)).toEqual(entries.map(({ name }) => name));
    const colors = ['user 1', 'plain', 'broken'].map((name) => findEntry(parsed, name).color);
    expect(colors).toEqual(['secondary', 'primary', 'error']);
  });

  test('overlapping calls each have their own times', () => {
    const [slow, fast] = ['user 1', 'user 2'].map((name) => findEntry(parsed, name));
    expect(slow.duration).toBeGreaterThan(55);
    expect(fast.duration).toBeGreaterThan(15);
    expect(fast.start).toBeLessThan(slow.start + slow.duration);
    expect(findEntry(parsed, 'plain').start).toBeGreaterThan(slow.start + 55);
  });

  test('tooltips, props and markers arrive as far as the API carries them', () => {
    const { tooltip, props } = findEntry(parsed, 'user 2');
    const { markers, timeStamps } = parsed;
    const marker = { color: 'tertiary-dark', tooltip: 'Both users', props: { users: '2' } };
    const expected = {
      measure: {
        tooltip: 'One user',
        props: { 'user.role': 'guest' },
        markers: [expect.objectContaining({ name: 'loaded', ...marker })],
        timeStamps: [],
      },
      timestamp: { markers: [], timeStamps: ['loaded'] },
    };
    expect({ tooltip, props, markers, timeStamps }).toEqual(expected[output]);
  });

  test('the example arrives', async () => {
    const example = await traceOf(examplePage(), { output });
    expect(sortedTracks(example)).toEqual({
      'tracemark/Functions': ['load shelf 0', 'load shelf 1', 'load shelf 2', 'main'],
      'tracemark/Archive': expect.arrayContaining(['packShelf', 'unpackShelf']),
      'tracemark/Index': expect.arrayContaining(['SearchIndex.add', 'search tomato']),
    });
    const markers = [...example.markers.map(({ name }) => name), ...example.timeStamps];
    expect(markers).toEqual(['index ready']);
  });
});

describe('by hand, from the script-tag build', () => {
  let page;
  beforeAll(async () => {
    page = await browser.newPage();
    await page.addScriptTag({ path: path.join(ROOT, 'dist/tracemark.min.js') });
  });

  /** Every text in the trace engine's source that could be an event's name. */
  function engineNames() {
    const folder = path.join(ROOT, 'node_modules/@paulirish/trace_engine/models/trace');
    const files = fs.readdirSync(folder, { recursive: true }).filter((file) => /\.js$/.test(file));
    const source = files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8')).join();
    return [...source.matchAll(/['"]([A-Za-z][\w:.#@ -]{1,70}\w)['"]/g)].map(([, text]) => text);
  }
  const TRACKS = Object.getOwnPropertyNames(Object.prototype);
  const NAMES = [...new Set([...engineNames(), ...TRACKS, 'a::UMA'])].sort();
  const shown = (names) => names.map((name) => name.replace(/ $/, '')).sort();

  function useEveryName([output, names, tracks]) {
    tracemark.configure({ output });
    const recording = tracemark.record();
    for (const name of names) {
      tracemark.measure(name, () => {});
      tracemark.mark(name);
    }
    for (const track of tracks) tracemark.measure('entry', () => {}, { track });
    return JSON.stringify(recording.stop());
  }

  function expectEveryName(parsed) {
    expect(NAMES).toEqual(expect.arrayContaining(['Paint', 'navigationStart']));
    expect(shown(listTracks(parsed)['tracemark/Functions'])).toEqual(NAMES);
    expect(shown(parsed.tracks.map(({ track }) => track))).toEqual([...TRACKS, 'Functions'].sort());
  }

  test.each(['measure', 'timestamp'])('every name shows in a recording of %ss', async (output) => {
    const work = () => page.evaluate(useEveryName, [output, NAMES, TRACKS]);
    const parsed = parseTrace(await recordTrace(page, work));
    expectEveryName(parsed);
    expect(shown([...parsed.markers.map(({ name }) => name), ...parsed.timeStamps])).toEqual(NAMES);
  });

  test('every name shows from a file, which also holds it as it was', async () => {
    const file = JSON.parse(await page.evaluate(useEveryName, ['none', NAMES, TRACKS]));
    expectEveryName(parseTrace(file));
    const slices = file.traceEvents.filter(({ ph }) => ph === 'X').slice(0, NAMES.length);
    expect(slices.map(({ name, args }) => args.name ?? name)).toEqual(NAMES);
  });

  test('a file has true parents, though the clock gives most calls no length', async () => {
    const file = await page.evaluate(() => {
      const { measure, record } = tracemark;
      const recording = record();
      const spin = (until) => {
        while (performance.now() < until);
      };
      for (let round = 0; round < 100; round++) {
        measure('parent', () => {
          measure('slow', () => spin(performance.now() + 1));
          for (const name of 'abc') measure(name, () => {});
        });
      }
      return recording.stop();
    });
    expect(expectTrueNesting(file)).toBe(400);
  });
});

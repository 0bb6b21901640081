/* global app */
const { launchChromium } = require('../support/browser.js');
const { findEntry, listTracks, parseTrace, recordTrace } = require('../support/devtools.js');
const { examplePage, optionsPage } = require('./pages.js');
const { startServer } = require('./server.js');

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

const { execFileSync } = require('node:child_process');
const path = require('node:path');

const CATEGORIES = [
  'blink.user_timing',
  'devtools.timeline',
  'disabled-by-default-devtools.timeline',
  'disabled-by-default-devtools.timeline.frame',
  'loading',
];

/** Records a Playwright page in Chromium while `work` runs. Resolves with `{ traceEvents }`. */
async function recordTrace(page, work) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: CATEGORIES });
  let file;
  try {
    await work();
  } finally {
    file = await browser.stopTracing();
  }
  return JSON.parse(file);
}

/**
 * What DevTools' engine finds in a trace: `{ tracks, markers, timeStamps }`. A track is
 * `{ group, track, entries }`, and an entry or a marker `{ name, start, duration, color, tooltip,
 * props }`, in milliseconds.
 */
function parseTrace(trace) {
  const program = path.join(__dirname, 'trace-engine.mjs');
  const settings = { input: JSON.stringify(trace), maxBuffer: 2 ** 28 };
  return JSON.parse(execFileSync(process.execPath, [program], settings));
}

/** The names of a parsed trace's entries, by start time, under the key `group/track`. */
function listTracks({ tracks }) {
  return Object.fromEntries(
    tracks.map(({ group, track, entries }) => [
      `${group}/${track}`,
      entries.map(({ name }) => name),
    ]),
  );
}

/** The first entry of that name on any track of a parsed trace. */
function findEntry({ tracks }, name) {
  return tracks.flatMap(({ entries }) => entries).find((entry) => entry.name === name);
}

module.exports = { findEntry, listTracks, parseTrace, recordTrace };

/* global app */
const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { measure, record } = require('tracemark');
const { launchChromium } = require('../support/browser');
const { recordTrace } = require('../support/devtools');
const { createProject } = require('../support/project');
const { optionsPage } = require('../support/web/pages');
const { startServer } = require('../support/web/server');
const { commandIn, countsOf, rowOf } = require('./command');

const RELEASED = fs.readFileSync(path.join(__dirname, 'saved/8cd892b.trace'), 'utf8');

const project = createProject();
const { tracemark } = commandIn(project);
afterAll(project.remove);

function report(contents, ...flags) {
  project.write({ 'a trace.json': contents });
  return tracemark(['report', 'a trace.json', ...flags]);
}

async function reportJson(contents, ...flags) {
  return JSON.parse((await report(contents, '--format', 'json', ...flags)).stdout);
}

function recordOf(names, options) {
  const recording = record(options);
  for (const name of names) measure(name, () => {});
  return recording.stop();
}

const CURRENT = JSON.stringify(recordOf(['prix à payer', '合計']));
const edited = (change) => {
  const trace = JSON.parse(CURRENT);
  change(trace.metadata);
  return JSON.stringify(trace);
};

test('a file of 8cd892b gives the figures that its summary() gave', async () => {
  const { rows, tree, ...rest } = await reportJson(RELEASED, '--tree');
  expect(rest).toMatchObject({ version: 1, basis: 'spans', spans: 6, dropped: 0 });
  const near = (time) => expect.closeTo(time, 2);
  expect(rows).toMatchObject([
    { name: 'checkout', file: 'src/shop.js', line: 2, count: 1, total: near(43), self: near(6) },
    { name: 'save', count: 1, total: near(22), self: near(22), busy: near(2) },
    { name: 'prix à payer', count: 3, total: near(12), min: 2, p50: 4, max: 6 },
    { name: 'Paint', count: 1, errors: 1, total: 3 },
  ]);
  expect(countsOf(tree.children[0].children)).toEqual({ save: 1, 'prix à payer': 3, Paint: 1 });
});

test('a file of 8a75fd6 gives the summary that it holds', async () => {
  const text = fs.readFileSync(path.join(__dirname, 'saved/8a75fd6.trace'), 'utf8');
  const { rows, tree, ...rest } = await reportJson(text, '--tree');
  expect(rest).toMatchObject({ basis: 'calls', spans: 10, dropped: 0 });
  expect(rows).toEqual(JSON.parse(text).metadata.summary);
  expect(countsOf(tree.children[0].children)).toEqual({ load: 1, price: 8 });
});

test('figures from spans say so, and say when spans are missing', async () => {
  const { stdout } = await report(RELEASED.replace('"dropped":0', '"dropped":12'));
  expect(stdout).toMatch(rowOf(3, 'prix à payer'));
  expect(stdout).toMatch(/Not exact: .* from its spans/);
  expect(stdout).toContain('12 older spans were dropped, and are not counted');
});

test('a file of record() answers for every call, also past its limit', async () => {
  const trace = recordOf(['a', 'a', 'a', 'b'], { limit: 1 });
  const result = await reportJson(JSON.stringify(trace));
  expect(result).toMatchObject({ basis: 'calls', spans: 1, dropped: 3 });
  expect(result.rows).toEqual(trace.metadata.summary);
  expect(countsOf(result.rows)).toEqual({ a: 3, b: 1 });
});

test.each([
  [
    ['--top', '2'],
    ['checkout', 'save'],
  ],
  [
    ['--min', '10'],
    ['checkout', 'save', 'prix à payer'],
  ],
  [['--filter', 'pay'], ['prix à payer']],
  [
    ['--filter', '/^p/i'],
    ['prix à payer', 'Paint'],
  ],
])('%j selects rows, and counts the rest', async (flags, names) => {
  const { rows, omitted } = await reportJson(RELEASED, ...flags);
  expect(rows.map(({ name }) => name)).toEqual(names);
  expect(omitted).toBe(4 - names.length);
});

const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['gzipped', () => gzipSync(CURRENT)],
  ['with a byte-order mark', () => `\ufeff${CURRENT}`],
  ['as PowerShell redirects it', () => utf16(`\ufeff${CURRENT}\r\n`)],
  ['in big-endian UTF-16 with no mark, gzipped', () => gzipSync(utf16(CURRENT).swap16())],
])('a file %s gives the same result', async (_, contents) => {
  expect((await reportJson(contents())).rows).toEqual(JSON.parse(CURRENT).metadata.summary);
});

test.each([
  ['empty', '\n', 'it is empty'],
  ['cut off in a text', CURRENT.slice(0, 20), 'it is cut off'],
  ['cut off at its last brace', CURRENT.slice(0, -1), 'it is cut off'],
  ['cut off in gzip', gzipSync(CURRENT).subarray(0, 100), 'gzip data is cut off'],
  ['damaged', CURRENT.replace(',', '\n;'), 'damaged at line 2'],
  ['in a code page', Buffer.from(RELEASED, 'latin1'), 'save it as UTF-8'],
  ['short of a span', RELEASED.replace('"ph":"X"', '"ph":"x"'), 'should hold 6 spans, and holds 5'],
  ['not JSON', '<html>', 'it is not JSON'],
  ['other JSON', '{"name":"app"}', 'no trace'],
  [
    "someone else's trace",
    '[{"ph":"X","name":"a","ts":1,"dur":1},null]',
    'no entries of tracemark',
  ],
  ['newer', edited((data) => (data.formatVersion = 3)), 'format 3.*Update tracemark'],
  [
    'wrong in a field',
    edited((data) => (data.summary[1].count = '1')),
    'summary\\[1\\].count must be',
  ],
])('a file that is %s gets one line, and status 2', async (_, contents, cause) => {
  expect(await report(contents)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(`^tracemark: Cannot read a trace.json: .*${cause}.*\n$`),
  });
});

test('a missing file, and one past the limit, are refused', async () => {
  project.write({ 'huge.json': '' });
  fs.truncateSync(path.join(project.folder, 'huge.json'), 500_000_001);
  expect((await tracemark(['report', 'huge.json'])).stderr).toContain('more than 500 MB');
  expect((await tracemark(['report', 'gone.json'])).stderr).toContain('no such file');
});

describe('names stay text', () => {
  const NAMES = [
    'a | b',
    '`x` ``` <b>@all</b>',
    '[a](b) **c**',
    'a\\|b',
    'red\x1b[31m\nnext\u202e',
  ];
  const trace = JSON.stringify(recordOf(NAMES));

  test.each(['text', 'markdown', 'json'])('in a terminal, as %s', async (format) => {
    const { stdout } = await report(trace, '--format', format);
    expect(stdout).toContain('red\\u001b[31m');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  });

  test('in rendered Markdown', async () => {
    const { lexer } = require(require.resolve('marked'));
    const [table] = lexer((await report(trace, '--format', 'markdown')).stdout);
    expect(table.rows.map(([name]) => name.tokens.map(({ type }) => type))).toEqual(
      NAMES.map(() => ['codespan']),
    );
    expect(table.rows.map((cells) => cells[1].text)).toEqual(NAMES.map(() => '1'));
    const blocks = lexer((await report(trace, '--format', 'markdown', '--tree')).stdout);
    expect(blocks.map(({ type }) => type)).toEqual(['code']);
  });
});

test('a recording of Chromium gives our entries alone, in both outputs', async () => {
  const browser = await launchChromium();
  const server = await startServer(await optionsPage());
  try {
    for (const output of ['measure', 'timestamp']) {
      const page = await browser.newPage();
      await page.goto(server.url);
      await page.evaluate((output) => app.configure({ output }), output);
      const trace = await recordTrace(page, () =>
        page.evaluate(() => {
          performance.measure('foreign');
          console.timeStamp('Render', 1, 2, 'Blocking', 'Scheduler ⚛', 'primary');
          return app.main();
        }),
      );
      const { basis, rows } = await reportJson(gzipSync(JSON.stringify(trace)));
      const counts = countsOf(rows);
      expect(basis).toBe('devtools');
      expect(counts).toMatchObject({ 'user 1': 1, plain: 1, sampled: 2, caller: 10, callee: 10 });
      expect([counts.foreign, counts.Render]).toEqual([undefined, undefined]);
      expect(rows.find(({ name }) => name === 'broken').errors).toBe(1);
      expect(rows.find(({ name }) => name === 'user 1').total).toBeGreaterThan(5);
    }
  } finally {
    await browser.close();
    await server.close();
  }
});

test('the footnotes name what the maker of the file can set, and a tiny mean has a digit', async () => {
  const marked = (more) =>
    edited((metadata) => {
      Object.assign(metadata, more);
      Object.assign(metadata.summary[0], { estimated: true, returnsPromise: true, mean: 0.000042 });
    });
  const ofRun = await report(marked({ incomplete: [] }));
  expect(ofRun.stdout).toMatch(
    / ~0\.00004 [^]*--no-throttle.*TRACEMARK_OPTIONS='{"defaults":{"await":true}}'/,
  );
  expect((await report(marked())).stdout).toMatch(/throttle: false.*defaults: { await: true }/);
});

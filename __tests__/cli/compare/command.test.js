const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { lexer, walkTokens } = require(require.resolve('marked'));
const { createProject } = require('../../support/project');
const { commandIn } = require('../command');
const { createNoise, row, times, traceOf } = require('./traces');

const project = createProject();
const { tracemark } = commandIn(project);
afterAll(project.remove);

const compare = (...args) => tracemark(['compare', ...args]);
const writeRuns = (folder, make) =>
  project.write(Object.fromEntries(times(6, (run) => [`${folder}/${run}.json`, make(run)])));

beforeAll(() => {
  const noise = createNoise(1);
  const make = (factor, rest) => () =>
    traceOf([
      row('render', { self: 20 * factor * noise(0.02), ...rest }),
      ...times(6, (at) => row(`f${at}`, { self: 10 * noise(0.02) })),
    ]);
  writeRuns('base', make(1));
  writeRuns('slow', make(1.5, { estimated: true }));
  project.write({
    'slow/notes.txt': '',
    'slow/tsconfig.json': '{ // mine\n}',
    'slow/budget.json': '',
    'slow/.DS_Store': '',
  });
});

test('two real runs: moved code is no change, and an extra call fails', async () => {
  const source = (above, ids, last) =>
    `${above}function load() {}\nfunction main() { ${ids}.forEach(() => load()); [1].map(() => 0); }\nfunction ${last}() {}\nmain(); ${last}();`;
  project.write({
    'old/app.cjs': source('', '[1]', 'gone'),
    'new/app.cjs': source('\n\n', '[1, 2, 3]', 'fresh'),
  });
  await Promise.all(
    ['old', 'new'].map((side) =>
      tracemark(['run', '--auto', 'all', '--out', `${side}.json`, `${side}/app.cjs`]),
    ),
  );
  const { status, stdout } = await tracemark(
    ['compare', 'old.json', 'new.json', '--fail-on', 'count'],
    { env: { COLUMNS: '80' } },
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/^ +1 +3 +2 more +calls +load +new\/app\.cjs:3$/m);
  expect(stdout).toMatch(/New sites:\n.*\n.* fresh .*\n\nVanished sites:\n.*\n.* gone .*\n\n/);
  expect(stdout).toContain('needs at least 5 runs a side');
  expect(stdout.split('\n\n').at(-1).replaceAll('\n', ' ')).toBe(
    'Counts: 2 rose. New: 1 site with 1 call. Vanished: 1 site with 1 call. Times: cannot tell. This fails --fail-on count. ',
  );
  expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('two folders: only --fail-on time fails for a time, and stray files are named', async () => {
  const [plain, count, time] = await Promise.all([
    compare('base', 'slow'),
    compare('base', 'slow', '--fail-on', 'count'),
    compare('base', 'slow', '--fail-on', 'time', '--format', 'json'),
  ]);
  expect([plain.status, count.status, time.status]).toEqual([0, 0, 1]);
  expect(plain.stdout).toMatch(/Times that changed:\n[^]* ~\d+\.\d+ +\+[45]\d% +self +render/);
  expect(plain.stdout).toContain('~ is estimated');
  expect(plain.stdout).toContain('as no traces: budget.json, notes.txt, tsconfig.json.');
  const json = JSON.parse(time.stdout);
  expect(json).toMatchObject({
    version: 1,
    failed: true,
    regressions: { count: false, time: true },
    after: { runs: 6 },
  });
  expect(json.times.find(({ name }) => name === 'render')).toMatchObject({
    verdict: 'slower',
    after: { estimated: true },
  });
});

test('a file of 8cd892b and one of DevTools are compared by name, and marked', async () => {
  const stamp = (start) => ({
    name: 'TimeStamp',
    ts: start,
    args: {
      data: {
        name: 'save',
        start,
        end: start + 5,
        track: 'Functions',
        trackGroup: 'tracemark',
        color: 'primary',
      },
    },
  });
  project.write({
    'devtools.json.gz': gzipSync(JSON.stringify({ traceEvents: [stamp(10), stamp(20)] })),
  });
  const { stdout } = await compare(
    path.join(__dirname, '../saved/8cd892b.trace'),
    'devtools.json.gz',
  );
  expect(stdout).toMatch(/1 +2 +1 more +calls +save +src\/shop\.js/);
  expect(stdout).toMatch(/Not exact: .* from spans.*Not exact: .* DevTools/);
});

test('a run that lost calls is marked', async () => {
  project.write({
    'cut.json': traceOf([row('f0', { count: 4 })], { incomplete: ['app.js (pid 1)'] }),
  });
  const { stdout } = await compare('base', 'cut.json');
  expect(stdout).toMatch(/1 +≥4 +3 more/);
  expect(stdout).toContain('cut.json lost calls');
});

test('in Markdown, names stay text, and the whole fits a comment', async () => {
  const NASTY = [
    'a | b',
    '<img src=x>',
    '@octocat',
    '`\\|`',
    '[x](y)',
    'a\n# b',
    '\u001b[2J',
    '`|'.repeat(3000),
  ];
  const rows = (count, tag) =>
    times(2000, (at) =>
      row(`${NASTY[at % NASTY.length]}${at % 3 ? at : tag + at}`, {
        count,
        file: `${'|'.repeat(200)}.js`,
      }),
    );
  project.write({ '<b>.json': traceOf(rows(1, 'old')), 'many.json': traceOf(rows(2, 'new')) });
  const [markdown, text] = await Promise.all([
    compare('<b>.json', 'many.json', '--format', 'markdown'),
    compare('<b>.json', 'many.json'),
  ]);
  expect(markdown.stdout.length).toBeLessThan(65_536);
  expect(markdown.stdout).toContain('… and 1313 more');
  const tokens = lexer(markdown.stdout);
  const types = new Set();
  walkTokens(tokens, ({ type }) => void types.add(type));
  expect([...types].sort()).toEqual(['codespan', 'paragraph', 'space', 'strong', 'table', 'text']);
  expect(tokens.find(({ type }) => type === 'table').rows.map((cells) => cells[4].text)).toEqual(
    times(20, () => '1 more'),
  );
  expect(text.stdout).not.toContain('\u001b');
});

test.each([
  [['base'], "missing required argument 'after'"],
  [['base', 'nowhere'], 'Cannot read nowhere: no such file'],
  [['base', 'bare'], 'Cannot read bare: it holds no trace file'],
  [['base', 'damaged'], `${path.join('damaged', 'b.json')}: it is cut off`],
  [['base', 'empty.json'], 'Cannot compare empty.json: it holds no calls'],
  [['base', 'other.json', '--fail-on', 'count'], 'no site is on both sides'],
  [['base', 'slow', '--fail-on', 'all'], 'count, time'],
])('%j ends in status 2', async (args, cause) => {
  const whole = traceOf([row('other')]);
  project.write({
    'damaged/a.json': whole,
    'damaged/b.json': whole.slice(0, -9),
    'empty.json': traceOf([]),
    'other.json': whole,
  });
  fs.mkdirSync(path.join(project.folder, 'bare'), { recursive: true });
  expect(await compare(...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

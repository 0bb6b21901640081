const { createProject } = require('../support/project');
const { commandIn } = require('./command');
const { load, row, runOf, traceOf } = require('./compare/traces');

const project = createProject({
  'app.cjs':
    '// @trace\nfunction load() {}\n// @trace\nfunction page() { load(); load(); }\npage(); process.exitCode = +process.argv[2];',
  'trace.json': traceOf([row('load', { count: 2 })]),
});
const { tracemark } = commandIn(project);
afterAll(project.remove);

function report(budget, ...flags) {
  project.write({ 'budget.json': budget });
  return tracemark(['report', 'trace.json', '--budget', 'budget.json', ...flags]);
}
const TIGHT = '{ "load": { "count": 1 } }';

test("`run` names the site and its callers, and a failing program's status comes first", async () => {
  project.write({ 'tight.json': TIGHT });
  const run = (status) =>
    tracemark(['run', '--budget', 'tight.json', '--out', `${status}.json`, 'app.cjs', status]);
  const [passing, failing] = await Promise.all([run('0'), run('9')]);
  expect([passing.status, failing.status]).toEqual([1, 9]);
  expect(passing.stderr).toMatch(
    /load \(app\.cjs:2\): count is 2, over the limit of 1\.\n +2 calls from page/,
  );
});

test('after the program it is passed on, with a word of warning', async () => {
  const { status, stderr } = await tracemark([
    'run',
    '--out',
    'late.json',
    'app.cjs',
    '0',
    '--budget',
    'b.json',
  ]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringContaining('--budget comes after the program'),
  ]);
});

test('it shows in JSON and Markdown, and covers rows that the flags hide', async () => {
  const json = await report(TIGHT, '--format', 'json', '--filter', 'other');
  expect(json.status).toBe(1);
  expect(JSON.parse(json.stdout).budget).toMatchObject({
    passed: false,
    failures: [{ key: 'load', limit: 1, actual: 2 }],
  });
  expect((await report('{ "lod": { "count": 2 } }', '--format', 'markdown')).stdout).toMatch(
    /\*\*The budget `budget.json` failed.\*\*\n\n```text\n"lod" matched no span. Did you mean "load"/,
  );
});

test.each([
  [
    'a mark, CRLF, comments and a last comma',
    '\ufeff{\r\n  // once a page\r\n  "load": { "count": 2, },\r\n}\r\n',
  ],
  ['UTF-16', Buffer.from('\ufeff{ "load": { "count": 2 } }', 'utf16le')],
])('a file with %s works', async (_, budget) => {
  expect(await report(budget)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('the budget budget.json holds.'),
  });
});

test.each([
  [
    '\r\n{\r\n"load": {\r\n"cuont": 1 } }',
    'budget.json:4: the budget of "load" has no field "cuont". Did you mean "count"?',
  ],
  ['{\n"a": { "count": 1 }\n"b": { "count": 1 } }', 'budget.json:3: a comma is missing'],
  ["{ 'a': 1 }", 'budget.json:1: this is not JSON. Put names in double quotes'],
  ['{ "a": { "count": 1 },\n"a": { "p95": 1 } }', 'budget.json:2: "a" stands twice'],
  ['', 'budget.json: it is empty'],
  ['{}', 'it checks nothing'],
])('%j is refused', async (budget, cause) => {
  expect(await report(budget)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});

describe('over several runs', () => {
  const { judge } = load('cli/budget/check.ts');
  const check = (runs) => judge({ file: '', budget: { load: { total: 10 } } }, runs);
  const taking = (...times) => times.map((self) => runOf([row('load', { self })]));

  test('a time is that of the median run', () => {
    expect(check(taking(5, 90, 6)).passed).toBe(true);
    expect(check(taking(12, 90, 6)).failures).toMatchObject([{ actual: 12 }]);
  });

  test('none passes if a run lost calls', () => {
    const cut = runOf([row('load')], { incomplete: ['app.js (pid 1)'] });
    expect(check([...taking(5, 5), cut]).failures).toMatchObject([{ kind: 'incomplete' }]);
  });
});

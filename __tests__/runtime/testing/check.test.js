// The checker on figures that only a trace file has. profile.test.js has it on real calls.
const path = require('node:path');
const { buildSync } = require('esbuild');
const { ROOT } = require('../../support/project');

const { checkBudget, formatFailures } = (() => {
  const entryPoints = [path.join(ROOT, 'runtime/testing/budget.ts')];
  const { outputFiles } = buildSync({ entryPoints, bundle: true, format: 'cjs', write: false });
  const module = {};
  new Function('module', outputFiles[0].text)(module);
  return module.exports;
})();

const TIMES = { total: 30, self: 20, busy: 10, mean: 3, max: 9, p50: 2, p95: 7, p99: 8 };
const row = (name, more) => ({
  ...{ name, file: 'src/db.js', line: 4, count: 10, errors: 1 },
  ...TIMES,
  ...more,
});
const node = (site, ...children) => ({ ...site, children });
const check = (budget, rows, more) =>
  checkBudget(budget, { rows, tree: node({}, ...rows.map((it) => node(it))), gaps: [], ...more });
const kinds = (...args) => check(...args).map(({ kind }) => kind);

test.each(Object.entries({ count: 10, errors: 1, ...TIMES }))(
  '%s is an upper limit',
  (field, actual) => {
    expect(check({ load: { [field]: actual } }, [row('load')])).toEqual([]);
    expect(check({ load: { [field]: actual - 1 } }, [row('load')])).toMatchObject([
      { kind: 'over', key: 'load', field, limit: actual - 1, actual },
    ]);
  },
);

test('a failure names the site, the limit, the figure and the callers', () => {
  const load = row('load');
  const page = { name: 'Page', file: 'app/page.js', line: 2, count: 1 };
  const list = { name: 'list', file: 'app/page.js', line: 9, count: 1 };
  const tree = node(
    {},
    node(page, node(list, node({ ...load, count: 7 }))),
    node({ ...load, count: 1 }),
  );
  expect(formatFailures(check({ load: { count: 1, p95: 6.999 } }, [load], { tree }))).toBe(
    `tracemark: the budget failed.

  load (src/db.js:4): count is 10, over the limit of 1.

  load (src/db.js:4): p95 is 7.00 ms, over the limit of 6.999 ms.
    7 calls from list (app/page.js:9) ← Page (app/page.js:2)
    1 call from code that is not traced; annotate the caller to see its name
    2 calls by other paths`,
  );
});

test.each([
  [undefined, 'a budget is a plain object'],
  [[], 'not Array(0)'],
  [new Map([['load', { count: 1 }]]), 'not [Map]'],
  [{}, 'the budget is empty'],
  [{ __proto__: { count: 0 }, load: { count: 99 } }, 'write ["__proto__"]'],
  [{ [Symbol('load')]: { count: 1 } }, 'is no name'],
  [{ count: 1 }, 'Put the limits under a name'],
  [{ load: 1 }, 'the budget of "load" must be a plain object'],
  [{ load: {} }, 'has no limit'],
  [{ load: { cuont: 1 } }, 'has no field "cuont". Did you mean "count"?'],
  [{ load: { min: 1 } }, 'has no field "min". The fields are'],
  [{ load: { toString: 1 } }, 'has no field "toString"'],
  [JSON.parse('{ "load": { "__proto__": 1 } }'), 'has no field "__proto__"'],
  ...[NaN, -1, Infinity, '1', null, undefined, true, 1n].map((count) => [
    { load: { count } },
    'needs count to be a finite number, 0 or more',
  ]),
])('%p is refused', (budget, message) => {
  expect(() => check(budget, [row('load')])).toThrow(message);
});

test.each([
  ['laodUser', 'loadUser'],
  ['Chart', '<Chart>'],
  ['total', 'Cart.total'],
  ['lib/users/all.js#loadUser', 'src/db.js#loadUser'],
  ['query users', 'query ${table}'],
])('for the key %s it suggests %s', (key, meant) => {
  const rows = ['loadUser', '<Chart>', 'Cart.total', 'query ${table}'].map((name) => row(name));
  expect(check({ [key]: { count: 99 } }, rows)[0].message).toContain(`Did you mean "${meant}"?`);
});

test('names that objects inherit are names like any other', () => {
  for (const name of ['__proto__', 'constructor', 'toString']) {
    expect(kinds({ [name]: { count: 1 } }, [row('load')])).toEqual(['unmatched']);
    expect(kinds({ [name]: { count: 1 } }, [row(name)])).toEqual(['over']);
  }
});

test('a name in two files needs its file, and the sites of one file add up', () => {
  const rows = [row('A.#b'), row('A.#b', { line: 8 }), row('A.#b', { file: 'lib/x/db.js' })];
  expect(check({ 'A.#b': { count: 99 } }, rows)[0].message).toContain('"lib/x/db.js#A.#b"');
  expect(kinds({ 'db.js#A.#b': { count: 99 } }, rows)).toEqual(['ambiguous']);
  expect(kinds({ 'x/db.js#A.#b': { count: 10 } }, rows)).toEqual([]);
  expect(kinds({ 'b.js#A.#b': { count: 10 } }, rows)).toEqual(['unmatched']);
  expect(check({ './src/db.js#A.#b': { count: 19, max: 9 } }, rows)).toMatchObject([
    { actual: 20 },
  ]);
});

test('count: 0 passes without a span, unless the calls could be hidden', () => {
  const budget = { 'query users': { count: 0, p95: 1 } };
  expect(kinds(budget, [row('load'), row('${path}')])).toEqual([]);
  expect(check(budget, [])[0].message).toMatch(/Nothing at all was traced.* no tracemark plugin/);
  expect(kinds(budget, [row('query ${table}')])).toEqual(['unmatched']);
  expect(kinds(budget, [row('(other names)', { file: undefined })])).toEqual(['unmatched']);
  expect(kinds(budget, [row('load')], { gaps: ['A worker was killed.'] })).toEqual(['incomplete']);
});

test('count: 0 fails where the key is another way to write a site that ran', () => {
  const rows = [row('db.User.find'), row('<Chart>'), row('loadUsers'), row('step12')];
  const failing = (keys, more) =>
    keys.filter((key) => check({ [key]: { count: 0 } }, rows, more).length);
  const slips = [
    'find',
    'user.find',
    'db.ts#db.User.find',
    'db.js#find',
    'Chart',
    'loadUsers()',
    'laodUsers',
  ];
  expect(failing(slips)).toEqual(slips);
  expect(
    failing(['loadUser', 'Post.find', 'posts.js#find', 'ind', 'step21', 'Chart.draw']),
  ).toEqual([]);
  expect(failing(['find'], { known: [{ name: 'find' }] })).toEqual([]);
  expect(check({ find: { count: 0 } }, rows)[0].message).toContain('Did you mean "db.User.find"?');
});

test('a figure that may be too low does not pass', () => {
  const unfinished = [{ name: 'load', file: 'src/db.js', line: 4, count: 2 }];
  expect(check({ load: { count: 11, max: 99 } }, [row('load')], { unfinished })).toMatchObject([
    { kind: 'over', actual: 12 },
    { kind: 'unknown', field: 'max' },
  ]);
  const limits = { count: 10, errors: 1, busy: 99, max: 99 };
  const doubted = (more) => check({ load: limits }, [row('load', more)]).map(({ field }) => field);
  expect(doubted({ returnsPromise: true })).toEqual(['errors', 'max']);
  expect(doubted({ estimated: true })).toEqual(['max']);
  expect(doubted({ busy: undefined })).toEqual(['busy']);
  expect(check({ load: { total: 1 } }, [row('load', { estimated: true })])[0].message).toContain(
    '~30.00 ms',
  );
});

test('control characters in names are shown, not obeyed', () => {
  const text = formatFailures(
    check({ 'a\x1b[2J': { count: 0 }, 'z\x1b': { count: 1 } }, [row('a\x1b[2J')]),
  );
  expect(text).toContain('a\\u001b[2J');
  expect(text).not.toContain('\x1b');
});

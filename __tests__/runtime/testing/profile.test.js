const { EventEmitter } = require('node:events');
const { createElement } = require('react');
const { renderToString } = require('react-dom/server');
const { configure, measure, reset, summary } = require('tracemark');
const { profile } = require('tracemark/testing');
const { COMPILERS, evaluate } = require('../../support/compilers');
const { gate, nextTask, useRuntime } = require('../harness');

const SHOP = `// @trace
async function loadUser(id) { await id; if (id < 0) throw new Error('no user'); return id; }
// @trace
async function orders(ids) { for (const id of ids) await loadUser(id); return ids.length; }
// @trace
function price(ms) { work(ms); }
// @trace "query \${table}"
async function query(table, reply) { await reply; }
module.exports = { loadUser, orders, price, query };`;

const counts = (rows) => Object.fromEntries(rows.map(({ name, count }) => [name, count]));

describe('a profile', () => {
  const { load, work } = useRuntime();
  let shop;
  beforeEach(() => (shop = load(SHOP)));

  test('has the result, and the rows that the summary would have for that work alone', async () => {
    const job = () => {
      for (let ms = 1; ms <= 1200; ms++) shop.price(ms);
      return shop.orders([1, -1]).catch(() => 'failed');
    };
    await job();
    const alone = summary();
    shop.price(5000);
    const run = await profile(job);
    expect(run.result).toBe('failed');
    expect(run.rows).toEqual(alone);
    expect(counts(summary())).toEqual({ price: 2401, orders: 2, loadUser: 4 });
    run.assert({ price: { count: 1200, max: 1200 }, loadUser: { errors: 1 } });
  });

  test('fails with the site, the limit, the figure and the callers, at the line of the test', async () => {
    const run = await profile(() => shop.orders([1, 2, 3]));
    const error = await (async () => run.assert({ loadUser: { count: 1 } }))().catch((it) => it);
    expect(error.message).toBe(`tracemark: the budget failed.

  loadUser (input.cjs:2): count is 3, over the limit of 1.
    3 calls from orders (input.cjs:4)`);
    expect(error.failures).toMatchObject([{ kind: 'over', field: 'count', limit: 1, actual: 3 }]);
    expect(/^ +at .*/m.exec(error.stack)[0]).toContain(__filename);
  });

  test('leaves out earlier and concurrent work, and counts a nested profile in both', async () => {
    const held = gate();
    const earlier = shop.orders([held, 1, 1, 1]);
    let inner;
    const [outer, other] = await Promise.all([
      profile(async () => {
        await shop.orders([held]);
        inner = await profile(() => shop.orders([1, 2]));
      }),
      profile(() => (held.resolve(), shop.orders([1, 2, 3, 4, 5]))),
      shop.orders([1, 2, 3]),
      earlier,
    ]);
    expect([outer, inner, other].map(({ rows }) => counts(rows).loadUser)).toEqual([3, 2, 5]);
  });

  test('is whole across reset(), inside a traced call, and for a lazy thenable', async () => {
    const lazy = { then: (resolve) => resolve(shop.price(1)) };
    let running;
    measure('around', () => void (running = profile(() => (shop.price(1), reset(), lazy))));
    expect(counts((await running).rows)).toEqual({ price: 2 });
  });

  test('passes on what the work throws, and leaves nothing switched on', async () => {
    const key = Object.getOwnPropertySymbols(globalThis).find((it) =>
      /tracemark.state/.test(it.description),
    );
    const switches = () =>
      Object.values(globalThis[key]).map((it) =>
        Array.isArray(it) ? it.length : typeof it === 'function',
      );
    await shop.orders([1]);
    const before = switches();
    await expect(profile(() => shop.orders([-1]))).rejects.toThrow('no user');
    await expect(profile(() => JSON.parse('{'))).rejects.toThrow(SyntaxError);
    expect(switches()).toEqual(before);
  });

  test('counts calls left running, takes no later ones, and will not vouch for them', async () => {
    const held = gate();
    const run = await profile(() => void [1, 2].map(() => shop.orders([held, 1])));
    const next = await profile(() => (held.resolve(), nextTask()));
    expect([run.rows, next.rows]).toEqual([[], []]);
    expect(counts(run.unfinished)).toEqual({ orders: 2, loadUser: 2 });
    expect(() => run.assert({ loadUser: { count: 2 } })).toThrow('more calls may follow');
    expect(() => run.assert({ loadUser: { count: 1 } })).toThrow('2 calls that had not ended');
    expect(() => run.assert({ loadUser: { errors: 0 } })).toThrow('2 calls had not ended');
    expect(() => next.assert({ loadUser: { count: 0 } })).toThrow('outside the async context');
  });

  test('does not pass for what a call left running may yet call', async () => {
    const { poll } = load(
      '// @trace\nexports.poll = async function poll(step, held) { step(); await held; step(); };',
    );
    const run = await profile(
      () => void (poll(() => shop.price(1), gate()), measure('done', () => {})),
    );
    run.assert({ done: { count: 1 } });
    for (const budget of [{ price: { count: 1 } }, { loadUser: { count: 0 } }])
      expect(() => run.assert(budget)).toThrow('poll (input.cjs:2) had not ended');
  });

  test('takes a callback that has lost its context, under a traced caller', async () => {
    const pool = new EventEmitter();
    const outside = require('node:async_hooks').AsyncLocalStorage.snapshot();
    pool.on('free', () => outside(() => shop.price(1)));
    const run = await profile(() => measure('take', () => pool.emit('free')));
    expect(counts(run.rows)).toEqual({ take: 1, price: 1 });
  });

  test('takes a dynamic name as it was written, and as it came out', async () => {
    const run = await profile(async () => {
      for (const table of ['users', 'users', 'users', 'orders']) await shop.query(table);
    });
    expect(counts(run.rows)).toEqual({ 'query ${table}': 4 });
    run.assert({
      'query ${table}': { count: 4 },
      'query orders': { count: 1 },
      'query x': { count: 0 },
    });
    expect(() => run.assert({ 'query ${table}': { count: 3 } })).toThrow('count is 4');
    expect(() => run.assert({ 'query users': { count: 0 } })).toThrow('count is 3');
    expect(() => run.assert({ 'query user': { count: 9 } })).toThrow('mean "query users"?');
    const open = await profile(() => void shop.query('users', gate()));
    expect(() => open.assert({ 'query users': { count: 0 } })).toThrow('count is 1');
  });

  test("keeps names apart past the summary's limit, and counts past the tree's", async () => {
    const dive = (depth) => measure('dive', () => depth && dive(depth - 1));
    const run = await profile(() => {
      dive(99);
      for (let n = 0; n < 4200; n++) measure(`name ${n % 2100}`, () => {});
    });
    expect(run.rows).toHaveLength(2101);
    expect(() => run.assert({ 'name 2099': { count: 1 } })).toThrow('count is 2');
    expect(() => run.assert({ dive: { count: 1 } })).toThrow(/count is 100.*95 calls by other/s);
  });

  test('says so when the work drives a page that was not passed', async () => {
    const page = { goto() {} };
    const run = await profile(() => page.goto('/'));
    expect(() => run.assert({ query: { count: 1 } })).toThrow('write profile(page, ');
  });

  test('passes count: 0 with no span only for a site that is known to be traced', async () => {
    const plain = evaluate(SHOP.replaceAll('loadUser', 'findUser'), { work });
    const uncompiled = await profile(() => plain.orders([1]));
    expect(() => uncompiled.assert({ findUser: { count: 0 } })).toThrow('no tracemark plugin');
    await shop.loadUser(1);
    const idle = await profile(() => {});
    idle.assert({ loadUser: { count: 0 } });
    expect(() => idle.assert({ loadUser: { count: 1 } })).toThrow('this work did not call it');
    configure({ enabled: false });
    const off = await profile(() => shop.loadUser(1));
    expect(() => off.assert({ loadUser: { count: 0 } })).toThrow('configure({ enabled: false })');
  });

  test('refuses a limit on time under a clock that stood still', async () => {
    const run = await profile(() => shop.price(0));
    expect(() => run.assert({ price: { max: 1 } })).toThrow('a fake clock that stood still');
  });

  test('does not pass for a Server Component whose async children have not run', async () => {
    const Row = async () => shop.loadUser(1);
    const Page = async () =>
      createElement('ul', { id: await shop.loadUser(1) }, [createElement(Row, { key: 1 })]);
    const run = await profile(Page);
    expect(() => run.assert({ loadUser: { count: 1 } })).toThrow('<Row>, which has not run');
  });

  test.each([[], [Promise.resolve()], [{}, () => {}], [() => {}, () => {}]].map((args) => [args]))(
    'refuses the arguments %p',
    (args) => expect(profile(...args)).rejects.toThrow('profile() takes a function, or'),
  );
});

test.each(Object.keys(COMPILERS))(
  '%s: counts are exact for every kind of site',
  async (compiler) => {
    const source = `
    function tiny(n) { return n + 1; }
    async function tinyAsync() {}
    // @trace min=1000 sample=0.01
    function thinned() {}
    async function job(times, render) {
      for (let n = 0; n < times; n++) {
        // @trace step
        tiny(n);
        thinned();
        await tinyAsync();
      }
      const Chart = () => null;
      for (let n = 0; n < 3; n++) render(/* @trace */ <Chart />);
    }
    module.exports = job;`;
    const { code } = COMPILERS[compiler](source, { filename: 'kinds.jsx', auto: 'named' });
    const job = evaluate(
      require('esbuild').transformSync(code, { format: 'cjs', logLevel: 'silent' }).code,
    );
    const isThrottled = () => summary().find(({ name }) => name === 'tiny').estimated;
    const heat = async () => {
      reset();
      do await job(2000, () => {});
      while (!isThrottled());
    };
    await heat();
    const before = counts(summary());
    const [run] = await Promise.all([
      profile(() => job(5000, renderToString)),
      job(3000, () => {}),
    ]);
    expect(counts(run.rows)).toEqual({
      ...{ tiny: 5000, tinyAsync: 5000, thinned: 5000, step: 5000 },
      ...{ job: 1, Chart: 3, '<Chart>': 3 },
    });
    expect(run.rows.filter(({ estimated }) => estimated)).toEqual([]);
    expect(counts(summary()).tiny).toBe(before.tiny + 8000);
    // Throttling comes back.
    await heat();
  },
);

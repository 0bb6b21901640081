const { configure, subscribe } = require('tracemark');
const { COMPILERS } = require('../../support/compilers');
const { gate, nextTask, useRuntime } = require('../harness');

describe.each(Object.keys(COMPILERS))('compiled by %s', (compiler) => {
  const { load, row, span, spans, work } = useRuntime(compiler);

  test('a span has every field of the contract', () => {
    load(`
      // @trace "child \${n}" track=Data props=n
      function child(n) { work(2); }
      // @trace
      function parent() { work(1); child(7); work(4); }
      parent();
    `);
    const common = { error: false, file: 'input.cjs' };
    expect(spans).toEqual([
      {
        ...common,
        id: spans[1].id + 1,
        parentId: spans[1].id,
        name: 'child 7',
        start: 1001,
        duration: 2,
        busy: 2,
        props: { n: '7' },
        track: 'Data',
        line: 3,
      },
      {
        ...common,
        id: expect.any(Number),
        parentId: null,
        name: 'parent',
        start: 1000,
        duration: 7,
        busy: 7,
        props: undefined,
        track: 'Functions',
        line: 5,
      },
    ]);
    expect(row('parent')).toMatchObject({ total: 7, self: 5 });
  });

  test('each recursive call has its own duration, and self time is counted once', () => {
    load(`/* @trace */ function down(n) { work(1); if (n) down(n - 1); } down(2);`);
    expect(spans.map(({ duration }) => duration)).toEqual([1, 2, 3]);
    expect(row('down')).toMatchObject({ count: 3, total: 6, self: 3 });
  });

  test('overlapping calls each have their own duration and busy time', async () => {
    const f = load(
      `module.exports = /* @trace f */ async (wait) => { work(1); await wait; work(2); };`,
    );
    const [short, long] = [gate(), gate()];
    const both = Promise.all([f(long), f(short)]);
    work(10);
    short.resolve();
    await nextTask();
    work(50);
    long.resolve();
    await both;
    expect(spans).toMatchObject([
      { duration: 13, busy: 3 },
      { duration: 66, busy: 3 },
    ]);
  });

  test.each([
    ['a promise', (wait) => wait.then()],
    ['a foreign thenable', (wait) => ({ then: (resolve) => wait.then(resolve) })],
    [
      'a promise of another realm',
      (wait) => require('node:vm').runInNewContext('Promise').resolve(wait),
    ],
  ])('an async function that returns %s is timed until that settles', async (_, wrap) => {
    const f = load(`module.exports = /* @trace f */ async (value) => { work(1); return value; };`);
    const wait = gate();
    const result = f(wrap(wait));
    await nextTask();
    work(30);
    wait.resolve('value');
    expect(await result).toBe('value');
    expect(spans).toMatchObject([{ duration: 31, busy: 1 }]);
  });

  test('await=true times a plain function until its promise settles', async () => {
    const f = load(`module.exports = /* @trace f await=true */ (promise) => promise;`);
    const wait = gate();
    expect(f(wait)).toBe(wait);
    work(30);
    wait.reject(new Error('late'));
    await nextTask();
    expect(spans).toMatchObject([{ duration: 30, busy: 0, error: true }]);
  });

  test("a generator runs from its first next(), and the consumer's time is not its own", () => {
    const steps = load(
      `module.exports = /* @trace g */ function* () { work(1); yield; work(2); };`,
    )();
    work(100);
    steps.next();
    work(10);
    steps.next();
    expect(spans).toMatchObject([{ start: 1100, duration: 13, busy: 3 }]);
    expect(row('g').self).toBe(3);
  });

  test('self time leaves out parallel children once, and keeps a wait of its own', async () => {
    const parent = load(`
      /* @trace */ async function child(wait) { await wait; }
      module.exports = /* @trace parent */ async (first, second, own) => {
        work(1);
        await Promise.all([child(first), child(second)]);
        work(2);
        await own;
      };
    `);
    const gates = [gate(), gate(), gate()];
    const done = parent(...gates);
    for (const [index, milliseconds] of [40, 10, 4].entries()) {
      work(milliseconds);
      gates[index].resolve();
      await nextTask();
    }
    await done;
    expect(row('child')).toMatchObject({ total: 90, self: 90 });
    expect(row('parent')).toMatchObject({ total: 57, self: 7 });
  });

  test('100 interleaved requests each give their own exact tree', async () => {
    const request = load(
      `
      /* @trace "parse \${id}" */ function parse(id) {}
      /* @trace "rows \${id}" */ async function* rows(id) { yield await pause(id); parse(id); yield pause(id); }
      /* @trace "query \${id}" */ async function query(id) { await pause(id); parse(id); throw new Error(); }
      module.exports = /* @trace "request \${id}" */ async (id) => {
        await pause(id);
        try { await query(id); } catch { parse(id); }
        for await (const row of rows(id)) await pause(id);
        parse(id);
      };`,
      {
        pause: async (id) => {
          for (let turn = 0; turn < id % 7; turn++) await (id % 2 ? nextTask() : null);
        },
      },
    );
    const ids = Array.from({ length: 100 }, (_, id) => id);
    await Promise.all(ids.map((id) => request(id)));

    const treeOf = ({ id, name }) => [
      name,
      ...spans.filter(({ parentId }) => parentId === id).map(treeOf),
    ];
    expect(spans).toHaveLength(700);
    for (const id of ids) {
      const parse = [`parse ${id}`];
      expect(treeOf(span(`request ${id}`))).toEqual([
        `request ${id}`,
        [`query ${id}`, parse],
        parse,
        [`rows ${id}`, parse],
        parse,
      ]);
    }
  });

  test("other calls' cost of writing is never taken off a wait", async () => {
    jest.spyOn(performance, 'measure').mockImplementation(() => work(9));
    const { waits, other } = load(`
      exports.waits = /* @trace waits */ async (wait) => { await wait; };
      exports.other = /* @trace track=Rows */ () => work(1);
    `);
    const wait = gate();
    const done = waits(wait);
    for (let call = 0; call < 20; call++) other();
    wait.resolve();
    await done;
    expect(row('waits')).toMatchObject({ p50: 200, self: 200 });
  });

  test("a consumer's waits between values are its own, not the generator's", async () => {
    await load(`
      /* @trace */ async function* rows() { await null; work(1); yield; yield; }
      module.exports = /* @trace consumer */ async (sleep) => { for await (const row of rows()) await sleep(); };
    `)(() => nextTask().then(() => work(100)));
    expect([row('rows').self, row('consumer').self]).toEqual([1, 200]);
  });

  describe("a child's cost of writing its entry", () => {
    const SOURCE = `
      /* @trace */ function child() { work(1); }
      exports.sync = /* @trace parent */ (count) => { while (count--) child(); };
      exports.async = /* @trace parent */ async (wait) => { child(); await wait; work(1); };
    `;
    beforeEach(() => jest.spyOn(performance, 'measure').mockImplementation(() => work(5)));

    test.each([3, 25_000])('is not charged to a parent of %i children', (count) => {
      load(SOURCE).sync(count);
      expect(span('parent')).toMatchObject({ duration: count, busy: count });
      expect(performance.measure).toHaveBeenCalledTimes(count + 1);
    });

    test('stays in the duration of a parent that has waited, but not in its busy time', async () => {
      await load(SOURCE).async(null);
      expect(span('parent')).toMatchObject({ duration: 7, busy: 2 });
    });

    test('is not taken off a real wait that it overlapped', async () => {
      const wait = gate();
      const done = load(SOURCE).async(wait);
      work(45);
      wait.resolve();
      await done;
      expect(span('parent')).toMatchObject({ duration: 52, busy: 2 });
    });
  });

  test('reading a slow path is charged neither to the span nor to its parent', () => {
    load(`
      /* @trace props=user.slow */ function child(user) { work(1); }
      /* @trace */ function parent() { child({ get slow() { work(50); } }); }
      parent();
    `);
    expect(spans.map(({ duration }) => duration)).toEqual([1, 1]);
  });

  test('while disabled, no clock and no path is read', async () => {
    const f = load(
      `module.exports = /* @trace props=user.id */ async (user) => { await null; return 1; };`,
    );
    const read = jest.fn();
    configure({ enabled: false });
    performance.now.mockClear();
    expect(await f(Object.defineProperty({}, 'id', { get: read }))).toBe(1);
    expect([performance.now.mock.calls, read.mock.calls, spans]).toEqual([[], [], []]);
  });

  test('a stack overflow leaves no span open and no false parent', () => {
    configure({ output: 'none' });
    const { endless, after } = load(`
      exports.endless = /* @trace */ function endless() { endless(); };
      exports.after = /* @trace */ function after() {};
    `);
    expect(endless).toThrow(/call stack/);
    after();
    expect(span('after').parentId).toBeNull();
  });

  test('a traced listener, sync or async, is not fed its own spans', async () => {
    const { listener, f } = load(`
      /* @trace */ function helper() {}
      exports.listener = /* @trace */ async () => { helper(); await null; helper(); };
      exports.f = /* @trace */ () => {};
    `);
    const stop = subscribe(listener);
    f();
    await nextTask();
    stop();
    expect(spans.map(({ name }) => name)).toEqual(['f']);
  });
});

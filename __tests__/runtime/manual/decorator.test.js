// `@trace` with no tracemark plugin, under each compiler's way of lowering decorators.
const { evaluate } = require('../../support/compilers');
const { gate, nextTask, useRuntime } = require('../harness');
const { LOWERINGS } = require('../../support/decorator-lowerings');

const { spans, work } = useRuntime();
const names = () => spans.map(({ name }) => name);

describe.each(Object.keys(LOWERINGS))('%s', (lowering) => {
  const load = (code) =>
    evaluate(LOWERINGS[lowering](`import { trace } from 'tracemark';\n${code}`), { work });

  test('takes every form of arguments, on every kind of member', () => {
    const { Cart } = load(`export class Cart {
      @trace total(a, b) { return [this.size, a, b]; }
      @trace() static create() { return new this(); }
      @trace('named') a() {}
      @trace({ track: 'Data' }) b() {}
      @trace('both', { props: { n: 1 } }) c() {}
      @trace get size() { return 3; }
      @trace onClick = () => this;
    }`);
    const cart = class Sub extends Cart {}.create();
    expect(cart.total(1, 2)).toEqual([3, 1, 2]);
    expect([cart.a(), cart.b(), cart.c(), cart.onClick() === cart]).toEqual([
      undefined,
      undefined,
      undefined,
      true,
    ]);
    expect([cart.total.name, cart.total.length]).toEqual(['total', 2]);
    expect(names()).toEqual([
      'Cart.create',
      'get Cart.size',
      'Cart.total',
      'named',
      'Cart.b',
      'both',
      expect.stringMatching(/\.onClick$/),
    ]);
    expect(spans.slice(4, 6)).toMatchObject([{ track: 'Data' }, { props: { n: '1' } }]);
  });

  test('on a class it traces each method once', () => {
    const { Cart } = load(`@trace('Basket') export class Cart {
      total() {}
      @trace('own') own() {}
      static create() { return new Cart(); }
      static Nested = class {};
    }`);
    const cart = Cart.create();
    expect([cart.total(), cart.own(), new Cart.Nested() instanceof Cart.Nested]).toEqual([
      undefined,
      undefined,
      true,
    ]);
    expect(names()).toEqual(['Basket.create', 'Basket.total', 'own']);
  });

  test('times async methods and generators to their end', async () => {
    const { Jobs } = load(`export class Jobs {
      @trace async load(wait) { return wait; }
      @trace *steps() { work(1); yield 1; work(2); }
      @trace async *stream(wait) { yield await wait; throw new Error('broken'); }
    }`);
    const jobs = new Jobs();
    expect([...jobs.steps()]).toEqual([1]);
    const wait = gate();
    const stream = jobs.stream(wait);
    const results = Promise.all([jobs.load(wait), stream.next()]);
    await nextTask();
    work(20);
    wait.resolve('value');
    expect(await results).toEqual(['value', { value: 'value', done: false }]);
    await expect(stream.next()).rejects.toThrow('broken');
    expect(spans).toMatchObject([
      { name: 'Jobs.steps', duration: 3 },
      { name: 'Jobs.load', duration: 20 },
      { name: 'Jobs.stream', duration: 20, error: true },
    ]);
  });
});

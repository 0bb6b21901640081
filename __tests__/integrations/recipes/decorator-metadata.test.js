// What other decorators record reads the same with the run-time `@trace` as without it.
const path = require('node:path');
const { modulesOf } = require('../../support/hosts');
const { LOWERINGS } = require('../../support/decorator-lowerings');
const { createProject } = require('../../support/project');

const project = createProject();
afterAll(() => project.remove());

/** In a process of its own, as a metadata library changes the global `Reflect`. */
async function run(lowering, code, library = 'reflect-metadata') {
  const program = `
    require(${JSON.stringify(path.join(modulesOf('nest'), library))});
    const { trace, summary } = require('tracemark');
    const isStandard = (context) => typeof context === 'object';
    /** A decorator of either kind that hands \`use\` the function that it stands on. */
    const on = (use) => (value, context, descriptor) =>
      void use(isStandard(context) ? value : descriptor.value ?? descriptor.get);
    const note = (key) => on((fn) => Reflect.defineMetadata(key, true, fn));
    const print = (result) => console.log(JSON.stringify({ result, traced: summary().map(({ name }) => name).sort() }));
    ${code}`;
  project.write({ 'program.cjs': LOWERINGS[lowering](program) });
  const { stdout, stderr } = await project.node(['program.cjs']);
  return { ...JSON.parse(stdout || '{}'), warnings: stderr.split('\n').filter(Boolean) };
}

describe.each(Object.keys(LOWERINGS))('%s', (lowering) => {
  test('metadata and properties, recorded before and after, on every kind of member', async () => {
    const outcome = await run(
      lowering,
      `
      const label = on((fn) => (fn.label = 'kept'));
      const held = [];
      const hold = on((fn) => held.push(fn));
      const forget = on((fn) => Reflect.deleteMetadata('gone', fn));
      class A {
        @note('after') @forget @trace @note('before') @note('gone') @label @hold method() {}
        @note('after') @trace @note('before') static create() {}
        @note('after') @trace @note('before') get size() { return 1; }
      }
      @trace() class B extends A {
        @note('after') @note('before') own() {}
      }
      Reflect.defineMetadata('late', true, held[0]);
      const b = new B();
      b.method(), B.create(), b.size, b.own();
      const size = Object.getOwnPropertyDescriptor(A.prototype, 'size').get;
      const keys = (fn) => Reflect.getOwnMetadataKeys(fn).sort().join();
      print([b.method.label, ...[b.method, held[0], B.create, size, b.own].map(keys)]);`,
    );
    expect(outcome).toEqual({
      result: [
        'kept',
        'after,before,late',
        'after,before,late',
        'after,before',
        'after,before',
        'after,before',
      ],
      traced: ['A.create', 'A.method', 'B.own', 'get A.size'],
      warnings: [],
    });
  });

  test('a field hides nothing that it inherits', async () => {
    const outcome = await run(
      lowering,
      `
      class A { load() { return this.id; } }
      class B extends A { id = 7; @trace('load') load = this.load.bind(this); }
      const { load } = new B();
      print([load(), Object.keys(new B())]);`,
    );
    expect(outcome).toEqual({ result: [7, ['id', 'load']], traced: ['load'], warnings: [] });
  });

  test('a class that cannot be wrapped is left alone, with one warning', async () => {
    const outcome = await run(
      lowering,
      `
      const frozen = (Class) => void Object.freeze(Class.prototype);
      @trace() @frozen class Locked { a() { return 1; } b() { return 2; } }
      @trace() class Empty {}
      print([new Locked().a(), new Locked().b()]);`,
    );
    expect(outcome).toEqual({
      result: [1, 2],
      traced: [],
      warnings: [
        expect.stringContaining(
          '@trace leaves Locked untraced: its class does not let it be replaced.',
        ),
        expect.stringContaining('@trace leaves Empty untraced'),
      ],
    });
  });
});

const LEGACY = 'TypeScript, experimentalDecorators';

test('a later decorator may find the method on the prototype', async () => {
  const outcome = await run(
    LEGACY,
    `
    const viaClass = (home, key) => Reflect.set(home[key], 'found', true) && Reflect.defineMetadata('found', true, home[key]);
    class A { @viaClass @trace method() {} }
    new A().method();
    print([A.prototype.method.found, Reflect.getOwnMetadata('found', A.prototype.method)]);`,
  );
  expect(outcome).toEqual({ result: [true, true], traced: ['A.method'], warnings: [] });
});

test("a later decorator's accessor for a field stays", async () => {
  const outcome = await run(
    LEGACY,
    `
    const fixed = (home, key, descriptor) => void Object.defineProperty(home, key, { get: () => String(descriptor), set() {} });
    class A { @fixed @trace field = () => {}; }
    print(new A().field);`,
  );
  expect(outcome.result).toBe('undefined');
});

test('metadata that cannot be listed is kept, at the price of the span', async () => {
  const outcome = await run(
    LEGACY,
    `
    class A { @trace @note('guard') a() {} @trace b() {} }
    new A().a();
    print(Reflect.getMetadata('guard', A.prototype.a));`,
    '@abraham/reflection',
  );
  expect(outcome).toEqual({
    result: true,
    traced: [],
    warnings: [expect.stringContaining('this Reflect metadata library cannot copy')],
  });
});

test('a method that a decorator below has made a getter is left alone, with a warning', async () => {
  const outcome = await run(
    LEGACY,
    `
    const autobind = (home, key, { value }) => ({ configurable: true, get() { return value.bind(this); } });
    class A { id = 7; @trace @autobind above() { return this.id; } @autobind @trace below() { return this.id; } }
    const { above, below } = new A();
    print([above(), below()]);`,
  );
  expect(outcome).toEqual({
    result: [7, 7],
    traced: ['A.below'],
    warnings: [expect.stringContaining('@trace leaves A.above untraced')],
  });
});

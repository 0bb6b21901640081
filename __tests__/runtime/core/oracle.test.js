// Generated programs run on a virtual clock, and every span must have the figures of a model that
// shares no code with the runtime. Set BUILD to another checkout's folder to put its runtime on trial.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const fc = require('fast-check');
const settings = require('../../compilers/properties/settings');
const { COMPILERS, evaluate } = require('../../support/compilers');
const { Model } = require('./oracle/model');
const { programs } = require('./oracle/programs');

const { BUILD } = process.env;
const load = BUILD ? createRequire(path.resolve(BUILD, 'package.json')) : require;
const { configure, reset, subscribe, summary } = load('tracemark');

function virtualClock(model) {
  const timers = [];
  const clock = {
    time: 1000,
    pass(milliseconds, byTracemark) {
      clock.time += milliseconds;
      model.pass(milliseconds, byTracemark);
    },
    sleep: (milliseconds) =>
      new Promise((fire) => timers.push({ due: clock.time + milliseconds, fire })),
    async runTimers() {
      while (timers.length) {
        const { due, fire } = timers.sort((a, b) => a.due - b.due).shift();
        if (due > clock.time) clock.pass(due - clock.time);
        fire();
        await new Promise(setImmediate);
      }
    },
  };
  return clock;
}

/** Runs a program. With `internal`, compiled code gets those helpers in place of the runtime's. */
async function run(code, { tasks, entryCost }, { model, clock }, internal) {
  const problems = [];
  const shim = (name) => (name === 'tracemark/internal' && internal) || load(name);
  const runTask = evaluate(code, { require: shim })({ model, clock, problems });
  performance.now = () => clock.time;
  performance.measure = () => clock.pass(entryCost, true);
  reset();
  for (const [delay, steps, traced] of tasks) clock.sleep(delay).then(() => runTask(steps, traced));
  await clock.runTimers();
  expect(problems).toEqual([]);
}

function createWorld() {
  const model = new Model();
  return { model, clock: virtualClock(model) };
}

/** The summary is where `self` shows, so each call gets a site of its own, under its span's name. */
function withRowForEachCall(model) {
  const internal = load('tracemark/internal');
  const enter = ({ record }) =>
    internal.enter(internal.site({ ...record, file: model.nextName() }));
  return { ...internal, enter };
}

function figuresOf(spans) {
  const selves = new Map(summary().map(({ file, name, self }) => [file ?? name, self]));
  // A parent may never end, and so give no span. Ids and names both count up.
  const firstId = spans[0] && spans[0].id - Number(spans[0].name.split(' ')[1]);
  const figures = spans.map(({ name, duration, busy, error, parentId }) => {
    const parent = parentId && `span ${parentId - firstId}`;
    return [name, { duration, busy, self: selves.get(name), error, parent }];
  });
  return Object.fromEntries(figures);
}

const sum = (rows, key) => rows.reduce((total, row) => total + row[key], 0);

beforeAll(() => {
  configure({ enabled: true, output: 'measure' });
  // Of the function that returns a promise.
  jest.spyOn(console, 'warn').mockImplementation(() => {});
});
afterAll(() => {
  delete performance.now;
  delete performance.measure;
});

describe.each(Object.keys(COMPILERS))('compiled by %s', (compiler) => {
  const source = fs.readFileSync(require.resolve('./oracle/interpreter.cjs'), 'utf8');
  const { code } = COMPILERS[compiler](source, { filename: 'input.cjs' });

  test('every span has its true duration, busy, self and parent', async () => {
    let checked = 0;
    const property = fc.asyncProperty(programs, async (program) => {
      const { model, clock } = createWorld();
      const spans = [];
      const stop = subscribe((span) => (spans.push(span), clock.pass(program.listenerCost, true)));
      await run(code, program, { model, clock }, withRowForEachCall(model)).finally(stop);
      expect(figuresOf(spans)).toEqual(model.figures());
      checked += spans.length;
    });
    await fc.assert(property, settings(500));
    expect(checked).toBeGreaterThan(2000);
  });

  test('so has the summary with no listener, when calls use finished spans again', async () => {
    const property = fc.asyncProperty(programs, async (program) => {
      const world = createWorld();
      await run(code, program, world);
      const [rows, spans] = [summary(), Object.values(world.model.figures())];
      const actual = ['count', 'total', 'self'].map((key) => sum(rows, key));
      expect(actual).toEqual([spans.length, sum(spans, 'duration'), sum(spans, 'self')]);
    });
    await fc.assert(property, settings(200));
  });
});

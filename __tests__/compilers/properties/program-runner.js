// Runs generated programs in a worker, where an unhandled rejection can be watched in peace.
const { parentPort } = require('node:worker_threads');
const { configure, subscribe } = require('tracemark');
const internal = require('tracemark/internal');

const MAX_CALLS = 60;
const MAX_TICKS = 2000;

configure({ output: 'none' });
console.warn = () => {};

const nextTask = () => new Promise((resolve) => setImmediate(resolve));

function show(value) {
  // The engine's own messages quote source text, which tracing may change.
  if (value instanceof Error) return value.name === 'Error' ? value.message : value.name;
  return typeof value === 'object' && value ? Object.prototype.toString.call(value) : String(value);
}

/** What a program can call. Each effect is logged with the microtask that it happened in. */
function createWorld() {
  const effects = [];
  const generators = [];
  let [tick, calls, faults] = [0, 0, 0];
  const log = (who, value) => void effects.push(`${tick} ${who} ${show(value)}`);
  const fault = () => new Error(`fault ${faults++}`);
  const track = (generator) => (generators.push(generator), generator);
  const logStep = ({ value, done }) => (log(done ? 'done' : 'step', value), done);

  /** Says whether the generator is done, or promises to. */
  function step(generator, method) {
    const onError = (error) => (log('failed', error), true);
    try {
      const result = generator[method](method === 'throw' ? fault() : method);
      return result instanceof Promise ? result.then(logStep, onError) : logStep(result);
    } catch (error) {
      return onError(error);
    }
  }

  const scope = {
    log,
    fault,
    track,
    token(caller) {
      if (++calls > MAX_CALLS) throw fault();
      return `${calls}<${caller.split('<')[0]}`;
    },
    thenable: (succeeds) => ({
      then(resolve, reject) {
        log('then', succeeds);
        queueMicrotask(() => (succeeds ? resolve(3) : reject(fault())));
      },
    }),
    drive(value, plan) {
      if (typeof value?.next !== 'function') return value;
      for (const method of [
        'next',
        ...[['next', 'next'], ['throw'], ['return'], ['next', 'return']][plan],
      ])
        step(value, method);
      return track(value);
    },
  };

  async function settle() {
    const count = () => ++tick % MAX_TICKS && queueMicrotask(count);
    queueMicrotask(count);
    await nextTask();
    // A generator that is left suspended never ends, and so neither does its span.
    for (const generator of generators) while (!(await step(generator, 'next')));
    await nextTask();
  }

  return { effects, scope, settle };
}

async function run(code) {
  const { effects, scope, settle } = createWorld();
  const [opened, closed] = [[], []];
  const enter = (site) => {
    const span = internal.enter(site);
    opened.push(span.id);
    return span;
  };
  const onUnhandled = (reason) => scope.log('unhandled', reason);
  process.on('unhandledRejection', onUnhandled);
  const unsubscribe = subscribe(({ id, parentId, name }) => closed.push({ id, parentId, name }));
  const module = {};
  const variables = { ...scope, module, require: () => ({ ...internal, enter }) };
  new Function(...Object.keys(variables), code)(...Object.values(variables));
  try {
    const { exports: main } = module;
    Promise.resolve(main('main<')).then(
      (value) => scope.log('result', value),
      (error) => scope.log('rejected', error),
    );
  } catch (error) {
    scope.log('threw', error);
  }
  await settle();
  unsubscribe();
  process.off('unhandledRejection', onUnhandled);
  return { effects, opened, closed };
}

parentPort.on('message', async (code) => parentPort.postMessage(await run(code)));

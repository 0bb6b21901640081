// Runs a program's steps in real functions of every kind, and tells the model what it does. Tests
// compile this file with a plugin, once: the annotations here are the ones under test.
const { measure, start } = require('tracemark');

module.exports = function interpreter({ model, clock, problems }) {
  const opened = [];
  const generators = [];
  const ignore = (error) => {
    if (error.message !== 'planned') problems.push(error);
  };
  const nameOf = () => model.nextName();

  // `me` is the model's span for the running function, or nothing where the runtime cannot see it.
  const wait = (me, value) => (me && model.wait(me), value);
  const resume = (me) => me && model.resume(me);
  const fail = (me, error) => ((me.error = true), error);
  const attempt = (work) => {
    try {
      return work();
    } catch (error) {
      if (error.message !== 'planned') throw error;
    }
  };

  // @trace "${name}"
  function plain(name, steps) {
    return runAsCall(steps);
  }

  /* eslint-disable no-unused-vars -- only the tag reads `slow` */
  // @trace "${name}" props=slow.value
  function withSlowPath(name, steps, slow) {
    return runAsCall(steps);
  }
  /* eslint-enable no-unused-vars */

  function runAsCall(steps) {
    const me = model.call();
    try {
      const started = [];
      for (const step of steps) runPlain(step, started);
    } catch (error) {
      throw fail(me, error);
    } finally {
      model.end(me);
    }
  }

  // @trace "${name}"
  function returnsPromise(name, steps) {
    const me = model.call();
    const promise = spawn(steps);
    model.end(me, true);
    return promise;
  }

  // @trace "${name}" await=true
  function awaitsPromise(name, steps) {
    return endWith(model.call(), spawn(steps));
  }

  // @trace "${name}"
  async function returnsLater(name, steps) {
    return endWith(model.call(), spawn(steps));
  }

  function endWith(me, promise) {
    promise.then(
      () => model.end(me),
      () => (fail(me), model.end(me)),
    );
    return wait(me, promise);
  }

  // @trace "${name}"
  async function waiting(name, steps) {
    const me = model.call();
    const started = [];
    try {
      for (const step of steps) {
        if (step[0] === 'iterateLater') {
          let left = step[4];
          try {
            for await (const value of stepping(me, asyncGenerator(step[1], step[2]))) {
              resume(me);
              if (value || !left--) break;
              await wait(me, unseen(step[3]).catch(ignore));
              resume(me);
            }
          } catch (error) {
            ignore(error);
          }
          resume(me);
          continue;
        }
        const pending = runStep(step, started);
        if (pending) (await wait(me, pending), resume(me));
      }
    } catch (error) {
      throw fail(me, error);
    } finally {
      model.end(me);
    }
  }

  // @trace "${name}"
  function* yielding(name, steps) {
    const me = model.call();
    try {
      for (const step of steps) {
        if (step[0] === 'yield') yield model.yield(me);
        else if (step[0] === 'delegate') yield* delegating(me, generator(step[1], step[2]));
        else runPlain(step, []);
        resume(me);
      }
    } catch (error) {
      throw fail(me, error);
    } finally {
      model.end(me);
    }
  }

  // @trace "${name}"
  async function* yieldingLater(name, steps) {
    const me = model.call();
    const started = [];
    try {
      for (const step of steps) {
        const [kind, body, byHand] = step;
        if (kind === 'yield') yield model.yield(me);
        else if (kind === 'delegate') yield* delegating(me, generator(body, byHand));
        else if (kind === 'delegateLater') yield* delegatingLater(me, asyncGenerator(body, byHand));
        else if (kind === 'yieldCall') {
          const promise = spawn(body).catch(ignore);
          yield (model.yield(me, true), promise);
        } else {
          const pending = runStep(step, started);
          if (pending) await wait(me, pending);
        }
        resume(me);
      }
    } catch (error) {
      throw fail(me, error);
    } finally {
      model.end(me);
    }
  }

  async function unseen(steps) {
    const started = [];
    for (const step of steps) {
      const pending = runStep(step, started);
      if (pending) await pending;
    }
  }

  function* unseenGenerator(steps) {
    for (const step of steps) {
      if (step[0] === 'yield') yield;
      else if (step[0] === 'delegate') yield* generator(step[1], step[2]);
      else runPlain(step, []);
    }
  }

  async function* unseenAsyncGenerator(steps) {
    const started = [];
    for (const step of steps) {
      const [kind, body, byHand] = step;
      if (kind === 'yield') yield;
      else if (kind === 'delegate') yield* generator(body, byHand);
      else if (kind === 'delegateLater') yield* asyncGenerator(body, byHand);
      else if (kind === 'yieldCall') yield spawn(body).catch(ignore);
      else await runStep(step, started);
    }
  }

  /** The engine calls these methods itself, and `after` tells the model what it does next. */
  function around(me, iterator, key, after) {
    const forward = (method) => () => {
      resume(me);
      let result;
      try {
        return (result = iterator[method]());
      } finally {
        after(result);
      }
    };
    return { [key]: () => ({ next: forward('next'), return: forward('return') }) };
  }
  const stepping = (me, iterator) => around(me, iterator, Symbol.asyncIterator, () => wait(me));
  const delegating = (me, iterator) => around(me, iterator, Symbol.iterator, () => model.yield(me));
  const delegatingLater = (me, iterator) =>
    around(me, iterator, Symbol.asyncIterator, (result) => {
      wait(me, result).then(({ done }) => done || model.yield(me), ignore);
    });

  /** `measure` goes by the kind of its function, which here has the model to tell first. */
  const measureAs = (kind, name, fn) => measure(name, Object.setPrototypeOf(fn, kind.__proto__));

  function spawn(steps, byHand) {
    if (!byHand) return waiting(nameOf(), steps);
    return measureAs(unseen, nameOf(), () => endWith(model.call(), unseen(steps)));
  }

  function generator(steps, byHand) {
    return lazily(() => {
      if (!byHand) return yielding(nameOf(), steps);
      return measureAs(unseenGenerator, nameOf(), () => watched(unseenGenerator(steps)));
    });
  }

  function asyncGenerator(steps, byHand) {
    return lazily(() => {
      if (!byHand) return yieldingLater(nameOf(), steps);
      return measureAs(unseenAsyncGenerator, nameOf(), () => watched(unseenAsyncGenerator(steps)));
    }, Symbol.asyncIterator);
  }

  /** A span is named as it begins, which for a generator is at its first step. */
  function lazily(create, key = Symbol.iterator) {
    let iterator;
    const self = {
      [key]: () => self,
      next: () => (iterator ??= create()).next(),
      return: () => iterator.return(),
    };
    return self;
  }

  /** A generator as it is seen from outside. */
  function watched(iterator) {
    let me;
    let asked = 0;
    const end = (failed) => me.state === 'ended' || (failed && fail(me), model.end(me));
    const rest = ({ done }) => (done ? end() : --asked || me.state === 'ended' || model.yield(me));
    const forward = (method) => () => {
      if (me?.state === 'ended') return iterator[method]();
      resume((me ??= model.call()));
      asked++;
      try {
        const result = iterator[method]();
        if (result.then) wait(me, result).then(rest, end);
        else rest(result);
        return result;
      } catch (error) {
        end(true);
        throw error;
      }
    };
    return { next: forward('next'), return: forward('return') };
  }

  function close([span, real] = []) {
    if (!span) return;
    model.close(span);
    real.end();
  }

  function runPlain([kind, first, second, third, fourth], started) {
    const PLAIN_STEPS = {
      work: () => clock.pass(first),
      throw() {
        throw new Error('planned');
      },
      open() {
        const real = start(nameOf());
        opened.push([model.open(), real]);
      },
      close: () => close(opened.splice(-1 - first, 1)[0]),
      closeLater() {
        const latest = opened.pop();
        clock.sleep(first).then(() => close(latest));
      },
      call: () =>
        attempt(() =>
          second ? measure(nameOf(), () => runAsCall(first)) : plain(nameOf(), first),
        ),
      callWithSlowPath() {
        const slow = Object.defineProperty({}, 'value', { get: () => clock.pass(second, true) });
        attempt(() => withSlowPath(nameOf(), first, slow));
      },
      spawn: () => started.push(spawn(first, second).catch(ignore)),
      spawnThroughPlain: () =>
        started.push((second ? awaitsPromise : returnsPromise)(nameOf(), first).catch(ignore)),
      iterate: () =>
        attempt(() => {
          let left = fourth;
          for (const value of generator(first, second)) {
            if (value || !left--) break;
            for (const step of third) attempt(() => runPlain(step, started));
          }
        }),
      keep: () => generators.push(asyncGenerator(first, second)),
    };
    PLAIN_STEPS[kind]();
  }

  /** Gives a promise if the step waits. */
  function runStep(step, started) {
    const [kind, first, second] = step;
    // Any function may ask for the next values of a generator that another has begun, several at once.
    const pull = () => generators.at(-1)?.next().catch(ignore);
    const WAITING_STEPS = {
      sleep: () => clock.sleep(first),
      tick: () => Promise.resolve(),
      join: () => Promise.all(started),
      await: () => spawn(first, second).catch(ignore),
      awaitReturned: () => returnsLater(nameOf(), first).catch(ignore),
      iterateLater: () => asyncGenerator(first, second).next().catch(ignore),
      pull: () => Promise.all(Array.from({ length: first }, pull)),
    };
    return kind in WAITING_STEPS ? WAITING_STEPS[kind]() : runPlain(step, started);
  }

  return (steps, traced) => (traced ? spawn(steps) : unseen(steps)).catch(ignore);
};

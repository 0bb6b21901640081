// A program is a list of tasks, each a delay, a list of steps and whether a traced function runs
// them. A step is `[kind, ...operands]`.
const fc = require('fast-check');

const time = fc.integer({ min: 1, max: 50 });
const step = (kind, ...operands) => fc.tuple(fc.constant(kind), ...operands);
const flag = fc.boolean();

function bodies(depth) {
  const inner = depth > 0 && bodies(depth - 1);
  const plain = [
    step('work', time),
    step('work', time),
    step('open'),
    step('close', fc.nat(3)),
    step('closeLater', time),
  ];
  const waiting = [step('sleep', time), step('sleep', time), step('tick'), step('join')];
  const yielding = [step('yield'), step('yield')];
  const yieldingLater = [];
  if (inner) {
    // A flag chooses `measure` around code that no plugin compiled, in place of an annotation.
    plain.push(
      step('call', inner.plain, flag),
      step('callWithSlowPath', inner.plain, time),
      step('spawn', inner.async, flag),
      step('spawnThroughPlain', inner.async, flag),
      step('iterate', inner.generator, flag, inner.plain, fc.nat(3)),
      step('keep', inner.asyncGenerator, flag),
    );
    waiting.push(
      step('await', inner.async, flag),
      step('awaitReturned', inner.async),
      step('iterateLater', inner.asyncGenerator, flag, inner.async, fc.nat(3)),
      step('pull', fc.integer({ min: 1, max: 3 })),
    );
    yielding.push(step('delegate', inner.generator, flag));
    yieldingLater.push(
      step('delegateLater', inner.asyncGenerator, flag),
      step('yieldCall', inner.async),
    );
  }
  const body = (...steps) =>
    fc
      .tuple(fc.array(fc.oneof(...steps), { maxLength: 5 }), fc.nat(5))
      .map(([list, dice]) => (dice === 5 ? [...list, ['throw']] : list));
  return {
    plain: body(...plain),
    async: body(...plain, ...waiting),
    generator: body(...plain, ...yielding, ...yielding),
    asyncGenerator: body(...plain, ...waiting, ...yielding, ...yielding, ...yieldingLater),
  };
}

const programs = fc.record({
  tasks: fc.array(fc.tuple(fc.nat(60), bodies(3).async, flag), { minLength: 1, maxLength: 4 }),
  listenerCost: fc.constantFrom(0, 3, 40),
  entryCost: fc.constantFrom(0, 7),
});

module.exports = { programs };

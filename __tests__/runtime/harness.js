const { configure, reset, subscribe, summary } = require('tracemark');
const { COMPILERS, evaluate } = require('../support/compilers');

/**
 * Gives each test a fresh runtime, its finished spans, and a clock that moves only by `work(ms)`.
 * `load(code)` compiles and runs a CommonJS module that can call `work` too.
 */
function useRuntime(compiler = 'Babel') {
  let time;
  let unsubscribe;
  const spans = [];
  const work = (milliseconds) => void (time += milliseconds);

  beforeEach(() => {
    time = 1000;
    jest.spyOn(performance, 'now').mockImplementation(() => time);
    configure({ enabled: true, output: 'measure', marks: false, limit: 10_000 });
    reset();
    // The buffer is the process's, and other test files write to it too.
    performance.clearMeasures();
    performance.clearMarks();
    spans.length = 0;
    unsubscribe = subscribe((span) => spans.push(span));
  });
  afterEach(() => {
    unsubscribe();
    jest.useRealTimers();
    jest.restoreAllMocks();
  });

  return {
    spans,
    work,
    span: (name) => spans.find((span) => span.name === name),
    row: (name) => summary().find((row) => row.name === name),
    load: (code, scope) =>
      evaluate(COMPILERS[compiler](code, { filename: 'input.cjs' }).code, { work, ...scope }),
  };
}

/** A promise with its `resolve` and `reject` on it. */
function gate() {
  let controls;
  return Object.assign(
    new Promise((resolve, reject) => (controls = { resolve, reject })),
    controls,
  );
}

const nextTask = () => new Promise((resolve) => setImmediate(resolve));

module.exports = { gate, nextTask, useRuntime };

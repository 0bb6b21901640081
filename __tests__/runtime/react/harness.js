// Real React, in both versions and both builds, on a clock that moves only when a test says so.
const path = require('node:path');
const timers = require('node:timers');
const { TextEncoder } = require('node:util');
const { modulesOf } = require('../../support/hosts');

Object.assign(globalThis, { TextEncoder, setImmediate: timers.setImmediate });

const HOMES = {
  18: modulesOf('react-18'),
  19: path.resolve(__dirname, '../../../node_modules'),
};

let time = 1000;
performance.now = () => time;
const spend = (milliseconds) => void (time += milliseconds);

/** Lets React finish what it has scheduled. */
async function idle() {
  for (let task = 0; task < 20; task++) await new Promise(timers.setImmediate);
}

function load(version, mode) {
  const from = (name) => require(path.join(HOMES[version], name));
  jest.resetModules();
  jest.dontMock('react');
  process.env.NODE_ENV = mode;
  const React = from('react');
  jest.doMock('react', () => React);
  const modules = {
    React,
    ...from('react-dom'),
    ...from('react-dom/client'),
    ...from('react/jsx-runtime'),
    server: from('react-dom/server.node'),
    tracemark: require('tracemark'),
    ...require('tracemark/react'),
    ...require('tracemark/internal/react'),
  };
  expect(React.version).toMatch(new RegExp(`^${version}\\.`));
  return modules;
}

/** Declares the tests once for each React. Any console error or warning fails them. */
function eachReact(declare, modes = ['development', 'production']) {
  for (const version of [18, 19]) {
    for (const mode of modes) {
      describe(`React ${version}, ${mode}`, () => declare(createKit(version, mode)));
    }
  }
}

function createKit(version, mode) {
  const kit = { ...load(version, mode), version, isDev: mode === 'development' };
  const { React, tracemark } = kit;
  const spans = [];
  const logged = [];
  let stop;

  beforeEach(() => {
    spans.length = logged.length = 0;
    tracemark.configure({ enabled: true });
    tracemark.reset();
    stop = tracemark.subscribe((span) => spans.push(span));
    for (const level of ['error', 'warn']) {
      jest.spyOn(console, level).mockImplementation((...parts) => logged.push(parts.join(' ')));
    }
    kit.container = document.createElement('div');
    kit.root = undefined;
  });

  afterEach(async () => {
    kit.root?.unmount();
    await idle();
    stop();
    jest.restoreAllMocks();
    expect(logged).toEqual([]);
  });

  return Object.assign(kit, {
    spans,
    logged,
    h: React.createElement,
    render(node) {
      kit.root ??= kit.createRoot(kit.container);
      kit.flushSync(() => kit.root.render(node));
    },
    /** The spans since the last call, each as `name phase duration`. */
    take: () => spans.splice(0).map((span) => `${span.name} ${span.props.phase} ${span.duration}`),
    Slow({ ms, children = null }) {
      spend(ms);
      return children;
    },
    /** A component that suspends until `resolve(ms)`, which first lets that much time pass. */
    pending(text = 'loaded') {
      let ready = false;
      let release;
      const promise = new Promise((resolve) => (release = resolve));
      return {
        Content() {
          if (React.use) React.use(promise);
          else if (!ready) throw promise;
          return text;
        },
        async resolve(milliseconds) {
          await idle();
          spend(milliseconds);
          ready = true;
          release();
          await idle();
        },
      };
    },
  });
}

module.exports = { eachReact, idle, spend };

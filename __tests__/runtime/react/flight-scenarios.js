// Run with `--conditions=react-server`. Renders each scenario through React's own Server
// Components renderer, with tracing and without, and prints what came of it.
const Module = require('node:module');
const { PassThrough } = require('node:stream');

// Next.js ships the renderer with the React that it was built for.
const compiled = (name) => require.resolve(`next/dist/compiled/${name}`);
const aliases = {
  'next/dist/compiled/react': compiled('react/react.react-server.js'),
  react: compiled('react/react.react-server.js'),
  'react-dom': compiled('react-dom/react-dom.react-server.js'),
};
const resolveFilename = Module._resolveFilename;
Module._resolveFilename = (name, ...rest) =>
  aliases[name] ?? resolveFilename.call(Module, name, ...rest);

const React = require('react');
const flight = require(compiled('react-server-dom-webpack/server.node.js'));
const client = require(compiled('react-server-dom-webpack/client.node.js'));
const { measure, reset, subscribe, summary } = require('tracemark');
const { element } = require('tracemark/internal/react');
const { TracingMarker } = require('tracemark/react');

let time = 1000;
performance.now = () => time;
globalThis.__webpack_require__ = globalThis.__next_require__ = () => ({ Button: 'client-button' });

const h = React.createElement;
const Button = flight.createClientModuleProxy('button.js').Button;
const manifest = { 'button.js': { id: 'button.js', chunks: [], name: '*' } };

const sleep = (ms) => new Promise(setImmediate).then(() => void (time += ms));
const Slow = ({ ms, children = 'slow' }) => ((time += ms), children);
const Late = async ({ ms, children }) => (await sleep(ms), children);
const Traced = () => ((time += 2), measure('call', () => Slow({ ms: 4 })));
const Field = () => h('input', { id: React.useId() });
const Throws = async ({ error }) => Promise.reject(error);

const scenarios = {
  functionProp: ({ wrap }) => wrap(h(({ format }) => h('p', null, format(1)), { format: String })),
  deepChild: ({ mark }) =>
    h(
      'main',
      null,
      mark(h(Slow, { ms: 1 }, h('p', null, h(React.memo(Slow), { ms: 6 }))), h(Field)),
      h(Slow, { ms: 50 }),
    ),
  async: ({ wrap }) => wrap(h(Late, { ms: 30 }, h(Late, { ms: 10 }, h(Slow, { ms: 2 })))),
  use({ wrap }) {
    const promise = sleep(25);
    return h(React.Suspense, null, wrap(h(() => React.use(promise) ?? 'used')));
  },
  nested: ({ mark, wrap }) => mark(h(Slow, { ms: 1 }), wrap(h(Slow, { ms: 2 }))),
  tracedInside: ({ mark, wrap }) =>
    h(
      'p',
      null,
      mark(h(Slow, { ms: 1 }), wrap(h(Late, { ms: 30 }, h(Traced)))),
      h(Slow, { ms: 50 }),
    ),
  keys: ({ wrap }) =>
    h('ul', null, [
      wrap(h('li', { key: 'host' })),
      wrap(h(Field, { key: 'server' })),
      wrap(h(Button, { key: 'client' })),
    ]),
  clientReference: ({ wrap }) => wrap(h(Button, { icon: h(Slow, { ms: 4 }) }, wrap(h('b')))),
  twin: ({ twin }) => twin(h(Slow, { ms: 1 })),
  sharedNode({ mark }) {
    const node = h(Slow, { ms: 3 });
    return mark(h('p', null, node), h('p', null, node));
  },
  error: ({ wrap }) => wrap(h(Throws, { error: new Error('broken') })),
  redirect: ({ wrap }) =>
    wrap(h(() => require('next/dist/client/components/redirect').redirect('/'))),
  microtasksOnly: ({ wrap }) => wrap(h(async () => h(Slow, { ms: 1 }))),
};

const traced = {
  mark: (...children) => h(TracingMarker, { name: 'marker' }, ...children),
  wrap: (node) => element({ name: 'element', file: 'page.jsx', line: 1, column: 1 }, node),
  twin: (node) => element(null, node),
};
const stripped = {
  mark: (...children) => h(React.Fragment, null, ...children),
  wrap: (node) => node,
  twin: (node) => node,
};

/** The tree that a client receives, as plain data. */
async function received(node) {
  if (node?._init) return received(await node._payload);
  if (Array.isArray(node)) return Promise.all(node.map(received));
  if (!React.isValidElement(node)) return node;
  const props = {};
  for (const [name, value] of Object.entries(node.props)) {
    props[name] = await received(value);
    // A parent that clones its child needs an element, not a lazy reference to one.
    if (node.type._init && value?._init) props[name] = 'lazy';
  }
  return { type: String(await received(node.type)), key: node.key, props };
}

async function run(node) {
  const spans = [];
  const errors = [];
  let tasks = 0;
  let tasksUntilSpan;
  reset();
  setImmediate(() => tasks++);
  const stop = subscribe(({ name, duration, error, props }) => {
    tasksUntilSpan = tasks;
    spans.push({ name, duration, error, ...props });
  });
  const onError = (error) => void errors.push(error.message);
  const stream = flight.renderToPipeableStream(node, manifest, { onError }).pipe(new PassThrough());
  const tree = await Promise.resolve(client.createFromNodeStream(stream, { moduleMap: null }))
    .then(received)
    .catch(() => 'rejected');
  stop();
  const selves = Object.fromEntries(summary().map(({ name, self }) => [name, self]));
  return { output: { tree, errors }, spans, selves, tasksUntilSpan };
}

(async () => {
  const results = {};
  for (const [name, scenario] of Object.entries(scenarios)) {
    const { output: expected } = await run(scenario(stripped));
    results[name] = { ...(await run(scenario(traced))), expected };
  }
  console.log(JSON.stringify(results));
})();

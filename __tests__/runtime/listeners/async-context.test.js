const { AsyncLocalStorage } = require('node:async_hooks');
const fs = require('node:fs');
const vm = require('node:vm');
const { createProject } = require('../../support/project.js');
const { startServer, until } = require('../../support/web/server.js');

const SCRIPT = fs.readFileSync(require.resolve('../../../dist/tracemark.min.js'), 'utf8');
const project = createProject({}, ['@opentelemetry', 'next', 'react', 'react-dom']);
afterAll(project.remove);

test('listeners and exporters see no request, though all began inside one', async () => {
  const source = `
    const { AsyncLocalStorage } = require('node:async_hooks');
    const { BasicTracerProvider } = require('@opentelemetry/sdk-trace-base');
    const request = new AsyncLocalStorage();
    const seen = new Set();
    const note = (place) => seen.add(place + ': ' + request.getStore());
    const realTimeout = setTimeout;
    globalThis.setTimeout = (...args) => (note('timer'), realTimeout(...args));
    globalThis.fetch = async () => (note('fetch'), new Response());
    crypto.getRandomValues = (array) => (note('random'), array);
    console.warn = () => note('warning');

    const stop = request.run('first', () => {
      const { sendTo, subscribe } = require('tracemark');
      subscribe(() => {
        note('listener');
        queueMicrotask(() => note('after the listener'));
        throw new Error();
      });
      const spanProcessors = [{ onStart: () => note('onStart'), onEnd: () => note('onEnd') }];
      require('tracemark/otel').sendToOtel({ tracerProvider: new BasicTracerProvider({ spanProcessors }) });
      return sendTo('http://127.0.0.1/');
    });
    request.run('second', async () => {
      require('tracemark').measure('work', () => {});
      note('after the call');
      await stop();
      note('after stopping');
      console.log(JSON.stringify([...seen]));
    });`;
  project.write({ 'app.js': source });
  const { stdout, stderr } = await project.node(['app.js']);
  expect(stderr).toBe('');
  const outside = (...places) => places.map((place) => `${place}: undefined`);
  expect(JSON.parse(stdout)).toEqual([
    ...outside('random', 'listener', 'warning', 'onStart', 'onEnd', 'timer'),
    'after the call: second',
    ...outside('fetch', 'after the listener'),
    'after stopping: second',
  ]);
});

test("in a sandbox that has only the storage's class, a listener leaves the framework's", () => {
  const sandbox = vm.createContext({ AsyncLocalStorage, performance });
  const source = `
    const request = (globalThis[Symbol.for('framework')] = new AsyncLocalStorage());
    const seen = [];
    request.run('first', () => tracemark.subscribe(() => seen.push(request.getStore())));
    request.run('second', () => (tracemark.measure('work', () => {}), seen.push(request.getStore())));
    seen`;
  vm.runInContext(SCRIPT, sandbox);
  expect([...vm.runInContext(source, sandbox)]).toEqual([undefined, 'second']);
});

test("React's server renderer does not take a listener's lines for the component's", async () => {
  const source = `
    globalThis.AsyncLocalStorage = require('node:async_hooks').AsyncLocalStorage;
    const { renderToReadableStream } = require('next/dist/compiled/react-server-dom-webpack/server.edge');
    const { measure, subscribe } = require('tracemark');
    const before = console;
    let heard = 0;
    subscribe(({ name }) => (heard++, console.warn('heard', name)));
    function Page() {
      measure('work', () => {});
      console.warn('own line', heard, console === before);
    }
    new Response(renderToReadableStream(require('react').createElement(Page), {})).text().then(console.log);`;
  project.write({ 'flight.js': source });
  const { stdout, stderr } = await project.node(['--conditions=react-server', 'flight.js']);
  expect(stderr).toBe('own line 1 true\nheard work\n');
  expect(stdout).toContain('"own line"');
  expect(stdout).not.toContain('"heard"');
});

test("a batch goes although Next.js cancels its sandbox's timers, with no later span", async () => {
  const { EdgeRuntime } = require('next/dist/compiled/edge-runtime');
  const { timeoutsManager } = require('next/dist/server/web/sandbox/resource-managers');
  const server = await startServer();
  const extend = (globals) =>
    Object.assign(globals, {
      setTimeout: (...args) => timeoutsManager.add([globals, ...args]),
      clearTimeout: (timer) => timeoutsManager.remove(timer),
    });
  const { context } = new EdgeRuntime({ extend });
  vm.runInContext(SCRIPT, context);
  vm.runInContext(
    `tracemark.sendTo('${server.url}', { interval: 50 }); tracemark.measure('work', () => {});`,
    context,
  );
  expect(timeoutsManager.size).toBe(1);
  timeoutsManager.removeAll();
  await until(() => server.posts.length);
  await server.close();
  expect(server.posts).toMatchObject([{ spans: [{ name: 'work' }] }]);
});

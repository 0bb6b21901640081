const { setTimeout: sleep } = require('node:timers/promises');
const { context, ROOT_CONTEXT, SpanStatusCode } = require('@opentelemetry/api');
const { AsyncLocalStorageContextManager } = require('@opentelemetry/context-async-hooks');
const sdk = require('@opentelemetry/sdk-trace-base');
const { configure, measure, start, subscribe } = require('tracemark');
const { enter, exit, resume, site, suspend } = require('tracemark/internal');
const { sendToOtel } = require('tracemark/otel');
const { createProject } = require('../../support/project.js');
const { startServer } = require('../../support/web/server.js');

const manager = new AsyncLocalStorageContextManager();
context.setGlobalContextManager(manager.enable());
configure({ output: 'none' });

let exporter, tracerProvider, stop;
beforeEach(() => {
  exporter = new sdk.InMemorySpanExporter();
  const spanProcessors = [new sdk.SimpleSpanProcessor(exporter)];
  tracerProvider = new sdk.BasicTracerProvider({ spanProcessors });
  stop = sendToOtel({ tracerProvider });
});
afterEach(() => {
  stop();
  jest.restoreAllMocks();
});

/** Each exported span as the path from its root, sorted. A parent that is missing shows as `?`. */
function paths() {
  const spans = exporter.getFinishedSpans();
  const pathOf = ({ name, parentSpanContext: parent }) => {
    if (!parent) return name;
    const found = spans.find((span) => span.spanContext().spanId === parent.spanId);
    return `${found ? pathOf(found) : '?'} > ${name}`;
  };
  return spans.map(pathOf).sort();
}

function inRequest(name, work) {
  return tracerProvider.getTracer('server').startActiveSpan(name, async (span) => {
    await work();
    span.end();
  });
}

/** What the compilers make of `async function () { await wait; await rest() }`. */
async function task(name, wait, rest) {
  const span = enter(site({ name }));
  resume(span, await suspend(span, wait));
  resume(span, await suspend(span, rest?.()));
  exit(span);
}

test('interleaved requests each get their own tree, under the span that was active', async () => {
  const ids = [...Array(20).keys()];
  const handle = (id) =>
    task(`page ${id}`, sleep(id % 5), () =>
      task(`load ${id}`, sleep(id % 3), () => measure(`parse ${id}`, () => {})),
    );
  await Promise.all(ids.map((id) => inRequest(`GET ${id}`, () => handle(id))));
  const expected = ids.flatMap((id) =>
    ['GET', 'page', 'load', 'parse'].map((_, depth, steps) =>
      steps
        .slice(0, depth + 1)
        .map((step) => `${step} ${id}`)
        .join(' > '),
    ),
  );
  expect(paths()).toEqual(expected.sort());
});

test('a root belongs to the span that was active at its start, not at its end', async () => {
  let open;
  const outside = start('outside');
  await inRequest('first', () => (open = start('job')));
  await inRequest('second', () => (open.end(), outside.end()));
  expect(paths()).toEqual(['first', 'first > job', 'outside', 'second']);
});

test('jobs that a traced function runs join the requests that they are bound to', async () => {
  const job = (name) => () => measure(name, () => measure('step', () => {}));
  const jobs = [job('unbound'), context.bind(ROOT_CONTEXT, job('detached'))];
  for (const id of ['a', 'b'])
    await inRequest(id, () => jobs.push(context.bind(context.active(), job(`job ${id}`))));
  await inRequest('c', () => measure('drain', () => jobs.forEach((run) => run())));
  const ends = ['a > job a', 'b > job b', 'c > drain > unbound', 'detached'];
  expect(paths()).toEqual(
    ['a', 'b', 'c', 'c > drain', ...ends, ...ends.map((path) => `${path} > step`)].sort(),
  );
});

test('a span made active inside a traced function is the parent of the calls inside it', async () => {
  await inRequest('GET', () =>
    task('page', sleep(1), () => inRequest('query', () => measure('parse', () => {}))),
  );
  expect(paths()).toEqual(['GET', 'GET > page', 'GET > query', 'GET > query > parse']);
});

test("a context's other values reach the SDK at any depth, and leave the tree as it is", async () => {
  const key = Symbol('tenant');
  const seen = {};
  jest
    .spyOn(sdk.SimpleSpanProcessor.prototype, 'onStart')
    .mockImplementation(({ name }, parent) => {
      seen[name] = parent.getValue(key);
    });
  await inRequest('GET', () =>
    measure('outer', () =>
      context.with(context.active().setValue(key, 7), () => measure('inner', () => {})),
    ),
  );
  expect(seen).toEqual({ inner: 7 });
  expect(paths()).toEqual(['GET', 'GET > outer', 'GET > outer > inner']);
});

test('a manager that forgets the context at an await does not tear the tree', async () => {
  let current = ROOT_CONTEXT;
  jest.spyOn(manager, 'active').mockImplementation(() => current);
  jest.spyOn(manager, 'with').mockImplementation((inner, run, self, ...args) => {
    const outer = current;
    current = inner;
    try {
      return run.apply(self, args);
    } finally {
      current = outer;
    }
  });
  await inRequest('click', () =>
    task('load', null, () => measure('a', () => measure('b', () => {}))),
  );
  expect(paths()).toEqual(['click', 'click > load', 'click > load > a', 'click > load > a > b']);
});

test.each([0, 3_600_000, -3_600_000])(
  'calls lie inside the active span, with the wall clock moved by %i ms',
  (jump) => {
    const realNow = Date.now;
    jest.spyOn(Date, 'now').mockImplementation(() => realNow() + jump);
    const spin = () => {
      for (const end = performance.now() + 0.3; performance.now() < end;);
    };
    for (let round = 0; round < 300; round++) {
      tracerProvider.getTracer('server').startActiveSpan('request', (span) => {
        measure('outer', () => measure('inner', spin));
        span.end();
      });
    }
    const spans = exporter.getFinishedSpans();
    const byId = new Map(spans.map((span) => [span.spanContext().spanId, span]));
    const nanos = ([seconds, rest]) => BigInt(seconds) * 1_000_000_000n + BigInt(rest);
    const strays = spans.filter(({ parentSpanContext, startTime, endTime }) => {
      const parent = byId.get(parentSpanContext?.spanId);
      return (
        parent &&
        (nanos(startTime) < nanos(parent.startTime) || nanos(endTime) > nanos(parent.endTime))
      );
    });
    expect([spans.length, strays.length]).toEqual([900, 0]);

    const before = Date.now();
    measure('root', () => {});
    const [seconds, rest] = exporter.getFinishedSpans().at(-1).startTime;
    expect(seconds * 1e3 + rest / 1e6).toBeGreaterThan(before - 5);
    expect(seconds * 1e3 + rest / 1e6).toBeLessThan(Date.now() + 5);
  },
);

test('a traced exporter is not sent when an SDK span ends inside a traced function', async () => {
  const realExport = exporter.export.bind(exporter);
  exporter.export = (spans, done) =>
    measure('export', () => measure('encode', () => realExport(spans, done)));
  measure('work', () => tracerProvider.getTracer('db').startSpan('query').end());
  await tracerProvider.forceFlush();
  expect(paths()).toEqual(['query', 'work']);
});

test('a child may outlive its parent, and need not wait for its root', async () => {
  let child;
  const root = enter(site({ name: 'root' }));
  measure('parent', () => void (child = task('child', sleep(5))));
  suspend(root);
  await child;
  expect(paths()).toEqual(['? > parent', '? > parent > child']);
  exit(root);
  expect(paths()).toEqual(['root', 'root > parent', 'root > parent > child']);
});

test("times are the span's own, to the microsecond, on the wall clock", () => {
  const starts = [];
  const unsubscribe = subscribe((span) => starts.push(span));
  measure('outer', () => measure('inner', () => {}));
  unsubscribe();
  const sinceOrigin = ([seconds, nanos]) => seconds * 1e3 - performance.timeOrigin + nanos / 1e6;
  expect(
    exporter.getFinishedSpans().map((span) => [span.startTime, span.endTime].map(sinceOrigin)),
  ).toEqual(
    starts.map(({ start, duration }) => [start, start + duration].map((t) => expect.closeTo(t, 2))),
  );
  expect(starts).toHaveLength(2);
});

test('min and sample leave spans out, but never the parent of one that is sent', async () => {
  const never = { min: 60_000 };
  let late;
  await inRequest('GET', () => {
    for (let call = 0; call < 10; call++) measure('sampled', () => {}, { sample: 0.2 });
    measure('quick', () => measure('quick too', () => {}, never), never);
    measure('parent', () => measure('kept', () => {}), never);
    measure('opener', () => void (late = start('late')), never);
    late.end();
  });
  expect(paths()).toEqual([
    'GET',
    'GET > late',
    'GET > parent',
    'GET > parent > kept',
    'GET > sampled',
    'GET > sampled',
  ]);
});

test('it sends what begins after the call, once, until it is stopped', () => {
  const stopFirst = stop;
  measure('already open', () => {
    stop = sendToOtel({ tracerProvider });
    measure('inside', () => {});
  });
  stopFirst();
  measure('once', () => {});
  stop();
  measure('after', () => {});
  expect(paths()).toEqual(['inside', 'once']);
});

test('an exporter that calls traced code, at once or later, does not feed itself', async () => {
  const realExport = exporter.export.bind(exporter);
  let exports = 0;
  exporter.export = (spans, done) => {
    if (++exports > 5) return;
    measure('serialise', () => {});
    setTimeout(() => measure('upload', () => realExport(spans, done)));
  };
  measure('work', () => {});
  await tracerProvider.forceFlush();
  expect(exports).toBe(1);
  expect(paths()).toEqual(['work']);
});

test('a context manager that is traced, or throws, does not reach the traced call', () => {
  const active = manager.active.bind(manager);
  const spy = jest.spyOn(manager, 'active');
  spy.mockImplementation(() => measure('active', active, { sample: 0 }));
  expect(measure('first', () => 1)).toBe(1);
  spy.mockImplementationOnce(() => JSON.parse('{'));
  expect(measure('second', () => 2)).toBe(2);
  expect(paths()).toEqual(['first', 'second']);
});

test('a bad option is refused, and the running bridge stays', () => {
  expect(() => sendToOtel({ tracerProvider: {} })).toThrow('to be a TracerProvider, not [Object]');
  expect(() => sendToOtel({ tracer: {} })).toThrow('Use one of: tracerProvider');
  measure('work', () => {});
  expect(paths()).toEqual(['work']);
});

test('compiled code reaches an OTLP receiver through the global provider', async () => {
  const server = await startServer();
  const source = `
    import { context, trace } from '@opentelemetry/api';
    import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
    import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
    import { BasicTracerProvider, BatchSpanProcessor } from '@opentelemetry/sdk-trace-base';
    import { sendToOtel } from 'tracemark/otel';

    // @trace "user \${id}" props=id
    async function loadUser(id) {
      await new Promise((resolve) => setTimeout(resolve, 30));
      check();
    }

    // @trace
    function check() {
      throw new Error('private');
    }

    sendToOtel();
    const exporter = new OTLPTraceExporter({ url: '${server.url}/v1/traces', timeoutMillis: 60000 });
    const provider = new BasicTracerProvider({ spanProcessors: [new BatchSpanProcessor(exporter)] });
    trace.setGlobalTracerProvider(provider);
    context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    await trace.getTracer('server').startActiveSpan('GET /', async (span) => {
      await loadUser(7).catch(() => {});
      span.end();
    });
    await provider.shutdown();`;
  const project = createProject({}, ['@opentelemetry']);
  const { code } = require('@babel/core').transformSync(source, {
    cwd: project.folder,
    filename: 'src/users.mjs',
    plugins: [require('tracemark/babel')],
  });
  project.write({ 'app.mjs': code });
  const result = await project.node(['app.mjs']);
  project.remove();
  await server.close();
  expect(result).toMatchObject({ status: 0, stderr: '' });

  const scopes = server.posts.flatMap((post) => post.resourceSpans[0].scopeSpans);
  const spansOf = (name) =>
    scopes.flatMap(({ scope, spans }) => (scope.name === name ? spans : []));
  const [request] = spansOf('server');
  const [check, user] = spansOf('tracemark');
  const under = ({ traceId, spanId }) => ({ traceId, parentSpanId: spanId });
  const status = { code: SpanStatusCode.ERROR };
  expect(user).toMatchObject({ name: 'user 7', status, ...under(request) });
  expect(check).toMatchObject({ name: 'check', status, ...under(user) });
  expect(BigInt(user.endTimeUnixNano) - BigInt(user.startTimeUnixNano)).toBeGreaterThan(25e6);
  expect(Math.abs(user.startTimeUnixNano - request.startTimeUnixNano)).toBeLessThan(30e9);

  const attributesOf = ({ attributes }) =>
    Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));
  expect(attributesOf(check)).toEqual({
    'code.function.name': 'check',
    'code.file.path': 'src/users.mjs',
    'code.line.number': 15,
    'tracemark.track': 'Functions',
    'tracemark.busy_ms': expect.any(Number),
  });
  expect(attributesOf(user)['tracemark.props.id']).toBe('7');
  expect(JSON.stringify(server.posts)).not.toContain('private');
});

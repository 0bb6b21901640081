const http = require('node:http');
const net = require('node:net');
const { text } = require('node:stream/consumers');
const { traceRequests } = require('tracemark/server');
const { COMPILERS } = require('../../support/compilers');
const { ask, collect, startProgram, ticketOf } = require('./harness');

const ROUTES = `
  const routes = {
    async tree(request, response) {
      await measure('page', async () => {
        for (let n = 0; n < 300; n++) measure('row', () => measure('cell', () => {}));
        try { measure('fails', () => JSON.parse('{')); } catch {}
      });
      response.statusCode = 201;
    },
    wide() {
      for (let n = 0; n < 40; n++) measure('quick ' + n, () => {});
      return measure('slow', () => measure('slower', () => sleep(200)));
    },
    many: () => measure('all', () => { for (let n = 0; n < 50000; n++) measure('one', () => {}); }),
    thin() { for (let n = 0; n < 10; n++) measure('tenth', () => {}, { sample: 0.1 }); },
    odd: () => measure('a\\n\\x1b[2J%s', () => {}),
    async own(request) {
      const name = request.url.split('/')[2];
      await sleep(name % 7);
      await measure('own ' + name, () => sleep(name % 5));
      measure('again ' + name, () => {});
    },
    body: (request) => new Promise((resolve) => request.resume().on('end', () => measure('parse', resolve))),
    after(request, response) {
      response.on('close', async () => { await measure('mail', () => sleep(20)); measure('audit', () => {}); });
    },
    hangs: () => void measure('forever', () => new Promise(() => {})),
    leaves: (request, response) => measure('waits', () => new Promise((resolve) => {
      response.on('close', resolve).write('x');
    })),
    none() {},
    set: (request, response) => response.setHeader('Server-Timing', ['db;dur=1', 'app']),
    object: (request, response) => response.writeHead(200, 'Fine', Object.freeze({ 'server-timing': 'db;dur=1' })),
    mixed: (request, response) => response.setHeader('Server-Timing', 'db').writeHead(200, { a: '1' }),
    flat: (request, response) => response.writeHead(200, ['Set-Cookie', 'a=1', 'Set-Cookie', 'b=2', 'Server-Timing', 'db']),
    pairs: (request, response) => response.writeHead(200, [['Set-Cookie', 'a=1'], ['Set-Cookie', 'b=2']]),
    retry(request, response) { try { response.writeHead(1); } catch { response.writeHead(500); } },
    peek: (request, response) => response.write(JSON.stringify(response.getHeaders())),
    stop: () => stops.pop()(),
  };
  serve(async (request, response) => {
    const route = routes[/\\w*$/.exec(request.url.split(/[/?]/)[1])[0]];
    response.sendDate = false;
    if (route) await route(request, response);
    response.end(route ? '' : 'the app');
  });`;

let open, closed, plain;
beforeAll(async () => {
  [open, closed, plain] = await Promise.all(
    ['traceRequests({ browser: true })', 'traceRequests()', ''].map((call) =>
      startProgram(`const stops = [${call}]; ${ROUTES}`),
    ),
  );
});
afterEach(() => expect(open.errors + closed.errors).toBe(''));

/** The bytes of the response. */
function raw({ port }, target) {
  const socket = net.connect(port, '127.0.0.1');
  socket.write(`GET ${target} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n`, 'latin1');
  return text(socket);
}

describe('the terminal', () => {
  test('gets a folded tree with no query string, and nothing for a request with no spans', async () => {
    await fetch(`${closed.url}/none`);
    await fetch(`${closed.url}/tree?token=secret`);
    expect(await closed.tree('GET /tree')).toEqual([
      'GET /tree 201 T',
      '  T  page',
      '    T  row ×300',
      '      T  cell ×300',
      '    T  fails (1 error)',
    ]);
    expect(closed.output).not.toMatch(/none|secret/);
  });

  test('gets 15 lines at most: the longest, and a count of the rest', async () => {
    await fetch(`${closed.url}/wide`);
    const lines = await closed.tree('GET /wide');
    expect(lines).toHaveLength(15);
    expect(lines.slice(-3)).toEqual(['  T  slow', '    T  slower', '  … 29 more calls']);
  });

  test('gets paths and names as text', async () => {
    await raw(closed, '/odd/%1b%s');
    expect(await closed.tree('GET /odd/%1b%s')).toEqual([
      'GET /odd/%1b%s 200 T',
      '  T  a\\u000a\\u001b[2J%s',
    ]);
  });

  test("counts what the body's events begin, and work after the response", async () => {
    await fetch(`${closed.url}/body`, { method: 'POST', body: 'x'.repeat(1e6) });
    await fetch(`${closed.url}/after`);
    expect(await closed.tree('POST /body')).toEqual(['POST /body 200 T', '  T  parse']);
    expect(await closed.tree('GET /after')).toEqual([
      'GET /after 200 T',
      '  T  mail',
      '  T  audit',
    ]);
  });

  test('is told of a client that left, and of a span that never ends', async () => {
    await fetch(`${closed.url}/hangs`);
    http.get(`${closed.url}/leaves`, (response) => response.destroy());
    expect(await closed.tree('GET /leaves')).toEqual(['GET /leaves 200 aborted T', '  T  waits']);
    expect(await closed.tree('GET /hangs')).toEqual([
      'GET /hangs 200 T (1 unfinished)',
      '  unfinished  forever',
    ]);
  });
});

describe('a response', () => {
  test.each(['none', 'set', 'object', 'mixed', 'flat', 'pairs', 'retry', 'peek'])(
    'gains one entry, and by default none: %s',
    async (route) => {
      const [before, quiet, after] = await Promise.all(
        [plain, closed, open].map((program) => raw(program, `/${route}`)),
      );
      expect(quiet).toBe(before);
      const ours = /server-timing: tracemark;desc=\w+\.[\w-]{36}\r\n/i;
      expect(after).toMatch(ours);
      const sorted = (bytes) => bytes.split('\r\n').sort();
      expect(sorted(after.replace(ours, ''))).toEqual(sorted(before));
      expect(after.split(ours)[1]).not.toMatch(/server-timing/i);
    },
  );

  test('for a script has an entry only if it made spans', async () => {
    const headers = { 'sec-fetch-dest': 'script' };
    const timing = async (path) =>
      (await fetch(open.url + path, { headers })).headers.get('server-timing');
    expect([await timing('/none'), await timing('/odd')]).toEqual([null, expect.any(String)]);
  });
});

describe('spans are handed out', () => {
  test('to the request that made them, with 50 in flight on connections used again', async () => {
    for (const first of [0, 50]) {
      const numbers = Array.from({ length: 50 }, (_, n) => first + n);
      const all = await Promise.all(
        numbers.map((n) => fetch(`${open.url}/own/${n}`).then(collect)),
      );
      expect(all.map(({ spans }) => spans.map(({ name }) => name))).toEqual(
        numbers.map((n) => [`own ${n}`, `again ${n}`]),
      );
    }
  });

  test('only by id, to the same origin, and only if asked for', async () => {
    const ticket = ticketOf(await fetch(`${open.url}/odd`));
    const status = async (headers) => (await ask(open.url, ticket, headers)).status;
    expect(await status({ origin: open.url })).toBe(200);
    expect(await status({ origin: 'http://127.0.0.1:1' })).toBe(403);
    expect(await status({ 'sec-fetch-site': 'same-site' })).toBe(403);
    for (const id of ['', '*', '__proto__', ticket.id.slice(1)])
      expect((await (await ask(open.url, { ...ticket, id })).json()).requests).toEqual([null]);
    expect(await (await fetch(`${open.url}/__tracemark`)).text()).toBe('the app');
    expect(await (await ask(closed.url, ticket)).text()).toBe('the app');
  });

  test('thinned and up to a limit, which spares the caller, while the tree counts all', async () => {
    const { spans, dropped } = await collect(await fetch(`${open.url}/many`));
    expect(spans.length).toBeLessThan(6000);
    expect([spans.length + dropped, spans.at(-1).name]).toEqual([50_001, 'all']);
    expect((await open.tree('GET /many'))[2]).toBe('    T  one ×50000');
    expect((await collect(await fetch(`${open.url}/thin`))).spans).toHaveLength(1);
    expect((await open.tree('GET /thin'))[1]).toBe('  T  tenth ×10');
  });

  test('for two minutes', async () => {
    const program = await startProgram(`
      traceRequests({ browser: true, log: false });
      const real = performance.now.bind(performance);
      serve((request, response) => {
        if (request.url === '/later') performance.now = () => real() + 121000;
        measure('work', () => response.end());
      });`);
    const response = await fetch(program.url);
    expect((await collect(response)).spans).toHaveLength(1);
    await fetch(`${program.url}/later`);
    expect((await (await ask(program.url, ticketOf(response))).json()).requests).toEqual([null]);
    expect(program.output).toBe('');
  });
});

test('two calls trace a request once, until both have stopped', async () => {
  const program = await startProgram(
    `const stops = [traceRequests({ browser: true }), traceRequests({ browser: true })]; ${ROUTES}`,
  );
  const entries = async (path) => (await raw(program, path)).match(/tracemark;/g)?.length;
  expect(await entries('/own/1')).toBe(1);
  await raw(program, '/stop');
  expect(await entries('/own/2')).toBe(1);
  await program.tree('GET /own/2');
  await raw(program, '/stop');
  expect(await entries('/own/3')).toBeUndefined();
  expect(program.output.match(/^GET \S+/gm)).toEqual(['GET /own/1', 'GET /own/2']);
});

test('the OpenTelemetry bridge works at the same time, and either outlives the other', async () => {
  const program = await startProgram(
    `const { context, trace } = require('@opentelemetry/api');
    const { AsyncLocalStorageContextManager } = require('@opentelemetry/context-async-hooks');
    const { BasicTracerProvider } = require('@opentelemetry/sdk-trace-base');
    context.setGlobalContextManager(new AsyncLocalStorageContextManager());
    let ended = [];
    const tracerProvider = new BasicTracerProvider({ spanProcessors: [{ onStart() {}, onEnd: (span) => ended.push(span) }] });
    const starts = { otel: () => require('tracemark/otel').sendToOtel({ tracerProvider }), requests: traceRequests };
    const stops = { otel: starts.otel(), requests: starts.requests() };
    serve((request, response) => {
      const [, verb, what] = request.url.split('/');
      if (verb === 'stop') stops[what]();
      if (verb === 'start') stops[what] = starts[what]();
      tracerProvider.getTracer('app').startActiveSpan('handler', (handler) => {
        ended = [];
        measure('work', () => {});
        response.end(ended.map((span) => span.parentSpanContext?.spanId === handler.spanContext().spanId).join());
      });
    });`,
    { links: { '@opentelemetry': undefined } },
  );
  const isUnderHandler = async (path) => (await fetch(program.url + path)).text();
  expect(await isUnderHandler('/both')).toBe('true');
  expect(await isUnderHandler('/stop/otel')).toBe('');
  expect(await isUnderHandler('/start/otel')).toBe('true');
  for (const path of ['/both', '/stop/otel', '/start/otel'])
    expect(await program.tree(`GET ${path}`)).toEqual([`GET ${path} 200 T`, '  T  work']);
  expect(await isUnderHandler('/stop/requests')).toBe('true');
});

test('throttled functions are marked in the tree, and none is taken for unfinished', async () => {
  const source = `
    function tiny() {}
    async function waits() {}
    module.exports = async function busy() {
      for (let n = 0; n < 20000; n++) tiny(), await waits();
    };`;
  const { code } = require('@babel/core').transformSync(source, {
    filename: 'busy.js',
    configFile: false,
    sourceType: 'script',
    plugins: [[require('tracemark/babel'), { enabled: true, auto: 'named' }]],
  });
  const program = await startProgram(
    "traceRequests(); serve((request, response) => require('./busy')().then(() => response.end()));",
    { files: { 'busy.js': code } },
  );
  await fetch(`${program.url}/busy`);
  expect(await program.tree('GET /busy')).toEqual([
    'GET /busy 200 T',
    '  T  busy',
    expect.stringMatching(/^ {4}T {2}tiny \(sampled\) ×\d+$/),
    '    T  waits ×20000',
  ]);
});

test('a call that was timed only until it returned a promise says so', async () => {
  const source = `
    // @trace
    const nap = () => sleep(20);
    serve((request, response) => nap().then(() => response.end()));`;
  const { code } = COMPILERS.Babel(source, { filename: 'server.cjs' });
  const program = await startProgram(`traceRequests();\n${code}`);
  await fetch(`${program.url}/nap`);
  expect(await program.tree('GET /nap')).toEqual([
    'GET /nap 200 T',
    '  T  nap (until it returned a promise)',
  ]);
});

test('memory is flat over 100,000 requests that no page collects', async () => {
  const program = await startProgram(
    `configure({ output: 'none' });
    traceRequests({ browser: true, log: false });
    let count = 0;
    const heap = [];
    serve((request, response) => {
      measure('work', () => {}, { props: { count } });
      if (++count % 20000 === 0) gc(), heap.push(process.memoryUsage().heapUsed);
      response.end(request.url === '/heap' ? JSON.stringify(heap) : '');
    });`,
    { execArgv: ['--expose-gc'] },
  );
  // Pipelined, which costs a fraction of what a client for each would.
  const socket = net.connect(program.port, '127.0.0.1').setEncoding('latin1');
  const send = () => socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(100));
  let answered = 0;
  let rest = '';
  send();
  for await (const chunk of socket) {
    const heads = (rest + chunk).split('\r\n\r\n');
    rest = heads.pop();
    answered += heads.length;
    if (answered === 100_000) break;
    if (heads.length && answered % 100 === 0) send();
  }
  const heap = await (await fetch(`${program.url}/heap`)).json();
  expect(heap).toHaveLength(5);
  expect(heap[4] - heap[0]).toBeLessThan(2e6);
}, 180_000);

test('a bad option is refused', () => {
  expect(() => traceRequests({ browser: 'yes' })).toThrow('needs browser to be true or false');
  expect(() => traceRequests({ server: true })).toThrow('Use one of: log, browser');
});

const { sendTo } = require('tracemark');
const { createProject } = require('../../support/project.js');
const { startServer, tally } = require('../../support/web/server.js');

const HOUR = 3_600_000;
const project = createProject();
let server;

afterEach(() => server?.close());
afterAll(project.remove);

/** Runs an app in a process of its own, which must end by itself and without an error. */
async function runApp(source, answer) {
  server = await startServer({}, answer);
  const prelude = `
    import { setTimeout as sleep } from 'node:timers/promises';
    import { configure, measure, sendTo } from 'tracemark';
    configure({ output: 'none' });
    const url = '${server.url}/spans?token=secret';
    const patient = { interval: ${HOUR}, timeout: ${HOUR} };
    const work = (count, name = 'work', options) => {
      while (count--) measure(name, () => {}, options);
    };
    const realFetch = fetch;
    let answered = 0;
    globalThis.fetch = (...args) => realFetch(...args).finally(() => answered++);
    const answers = async (count) => {
      do await sleep(5); while (answered < count);
    };`;
  const args = ['--input-type=module', '-e', prelude + source];
  const result = await project.node(args, { timeout: 100_000 });
  expect(result).toMatchObject({ status: 0 });
  return result;
}

const sizes = () => server.posts.map(({ spans }) => spans.length);
const names = () => server.posts.flatMap(({ spans }) => spans.map(({ name }) => name));

test('a process that ends by itself sends what waits, in the documented payload', async () => {
  const began = Date.now();
  await runApp(`
    sendTo(url, { ...patient, tags: { release: '1.2' } });
    measure('outer', () => work(1, 'a "name"\\n', { track: 'Data', props: { id: 7 } }));`);
  const times = {
    start: expect.any(Number),
    duration: expect.any(Number),
    busy: expect.any(Number),
  };
  expect(server.posts).toEqual([
    {
      bytes: expect.any(Number),
      version: 1,
      sender: expect.stringMatching(/^[\da-f]{32}$/),
      timeOrigin: expect.any(Number),
      sequence: 0,
      dropped: 0,
      total: 2,
      tags: { release: '1.2' },
      spans: [
        { id: 2, parentId: 1, name: 'a "name"\n', error: false, track: 'Data', props: { id: '7' } },
        { id: 1, parentId: null, name: 'outer', error: false, track: 'Functions' },
      ].map((span) => ({ ...span, ...times })),
    },
  ]);
  const [{ timeOrigin, spans }] = server.posts;
  expect(timeOrigin + spans[0].start).toBeGreaterThan(began);
  expect(timeOrigin + spans[0].start).toBeLessThan(Date.now());
});

test('a full batch goes at once, and a part of one waits', async () => {
  await runApp(`
    sendTo(url, { ...patient, batchSize: 10 });
    work(4);
    await sleep(50);
    work(21);
    await answers(3);
    work(9);
    await sleep(50);
    process.exit();`);
  expect(sizes()).toEqual([10, 10, 5]);
  expect(server.posts.map(({ sequence }) => sequence)).toEqual([0, 1, 2]);
});

test('a part of a batch goes after the interval, time and again', async () => {
  await runApp(`
    sendTo(url, { ...patient, interval: 10 });
    for (let round = 1; round <= 6; round++) work(round), await answers(round);
    process.exit();`);
  expect(sizes()).toEqual([1, 2, 3, 4, 5, 6]);
});

test('no request passes 64 KiB, and a span too big for one is dropped and counted', async () => {
  await runApp(`
    sendTo(url, { ...patient, batchSize: 10000 });
    const wide = (text) => Object.fromEntries(Array.from({ length: 32 }, (_, i) => [i + text, text]));
    work(1, 'huge', { props: wide('\\0'.repeat(200)) });
    work(300, '漢'.repeat(200));`);
  expect(names()).toEqual(Array(300).fill('漢'.repeat(200)));
  expect(Math.max(...server.posts.map(({ bytes }) => bytes))).toBeLessThan(65_536);
  expect(server.posts[0].dropped).toBe(1);
});

test('a full queue drops and counts; min and sample only thin', async () => {
  await runApp(`
    sendTo(url, { ...patient, limit: 50 });
    work(100, 'quick', { min: 60000 });
    work(100, 'sampled', { sample: 0.1 });
    work(1000);`);
  expect(server.posts).toMatchObject([{ dropped: 960 }]);
  expect(names()).toEqual([...Array(10).fill('sampled'), ...Array(40).fill('work')]);
  expect(server.posts[0].spans[0].sample).toBe(0.1);
});

test('stopping sends the rest, also behind a request under way, and nothing later', async () => {
  const { stdout } = await runApp(
    `const stop = sendTo(url, { ...patient, batchSize: 2 });
    work(2);
    await sleep(20);
    work(1, 'last');
    const stopping = stop();
    work(5, 'late');
    await stopping;
    await stop();
    console.log(answered, process.listenerCount('beforeExit'));`,
    (response) => setTimeout(() => response.end(), 100),
  );
  expect(names()).toEqual(['work', 'work', 'last']);
  expect(stdout).toBe('2 0\n');
});

const status = (code, headers) => (response) => response.writeHead(code, headers).end();

test.each([
  ...[408, 429, 500, 503].map((code) => [`answers ${code}`, status(code), `status ${code}`]),
  ['hangs up', (response) => response.destroy(), 'no connection'],
])('a server that %s gets the same batch again, with one warning', async (_, refuse, cause) => {
  const { stderr } = await runApp(
    `sendTo(url, { ...patient, interval: 10 });
    work(1);
    await answers(1);
    work(2);
    await answers(4);
    process.exit();`,
    (response, count) => (count < 3 ? refuse(response) : response.end()),
  );
  expect(sizes()).toEqual([1, 1, 1, 2]);
  expect(server.posts.slice(1, 3)).toEqual([server.posts[0], server.posts[0]]);
  expect(server.posts[3]).toMatchObject({ sequence: 1, dropped: 0, total: 3 });
  expect(stderr).toBe(
    `tracemark: ${server.url} did not take a batch of spans (${cause}). It will be tried again. Any losses are counted in "dropped".\n`,
  );
});

test('a batch that is refused for good is counted, even the last, and the others go', async () => {
  await runApp(
    `const stop = sendTo(url, { batchSize: 2 });
    work(5);
    await stop();`,
    (response, count) => response.writeHead(count % 2 ? 400 : 200).end(),
  );
  expect(sizes()).toEqual([2, 2, 1, 0]);
  expect(server.posts.map(({ dropped }) => dropped)).toEqual([0, 2, 2, 3]);
});

test.each([
  [301, 'text/plain', 'status 301'],
  [302, 'text/plain', 'status 302'],
  [303, 'text/plain', 'status 303'],
  [307, 'text/html', 'a redirect to a page'],
])('a redirect of %d to %s is a loss, and is said to be', async (status, type, cause) => {
  const { stderr } = await runApp(
    `const stop = sendTo(url, { batchSize: 2 });
    work(3);
    await stop();`,
    (response, count) =>
      count === 1
        ? response.writeHead(status, { location: '/sign-in' }).end()
        : response.writeHead(200, { 'content-type': type }).end(),
  );
  expect(stderr).toContain(`did not take a batch of spans (${cause})`);
  expect(server.posts.at(-1).dropped).toBe(2);
});

test.each([307, 308])('a redirect of %d takes the batch along', async (status) => {
  const { stderr } = await runApp(`sendTo(url); work(3);`, (response) =>
    response.req.url === '/moved'
      ? response.end()
      : response.writeHead(status, { location: '/moved' }).end(),
  );
  expect(stderr).toBe('');
  expect(sizes()).toEqual([3, 3]);
});

test('a batch that always breaks the server does not hold up the others', async () => {
  await runApp(
    `const stop = sendTo(url, { batchSize: 1 });
    work(1, 'poison');
    work(3);
    await stop();`,
    (response, _, { spans }) => response.writeHead(spans[0]?.name === 'poison' ? 500 : 200).end(),
  );
  expect(names().filter((name) => name === 'work')).toHaveLength(3);
  expect(server.posts.at(-1)).toMatchObject({ spans: [], dropped: 1, total: 4 });
});

/** Timers fire at once and move the clock. `tries` has the time of each request. */
const VIRTUAL_TIME = `
  let time = 0;
  const tries = [];
  performance.now = () => time;
  globalThis.setTimeout = (run, delay) => setImmediate(() => ((time += delay), run()));
  globalThis.clearTimeout = clearImmediate;
  const answerWith = (answer) => {
    globalThis.fetch = async (_, { body }) => {
      tries.push({ time, ...JSON.parse(body) });
      return new Response(null, answer(tries.length));
    };
  };
  const printAfter = async (isDone) => {
    while (!isDone()) await sleep(1);
    process.stdout.write(JSON.stringify(tries), () => process.exit());
  };`;

test('the waits between tries grow, vary and level off, and a batch is given up in the end', async () => {
  const { stdout } = await runApp(`${VIRTUAL_TIME}
    answerWith(() => ({ status: tries.at(-1).sequence ? 200 : 503 }));
    sendTo(url, { batchSize: 1 });
    work(1);
    await printAfter(() => tries.at(-1)?.sequence);`);
  const tries = JSON.parse(stdout);
  expect(tries.pop()).toMatchObject({ sequence: 1, dropped: 1, spans: [] });
  const waits = tries.slice(1).map(({ time }, index) => time - tries[index].time);
  const shares = waits.map((wait, index) => wait / Math.min(250 * 2 ** index, 30_000));
  expect(shares.filter((share) => share < 0.49 || share > 1.01)).toEqual([]);
  expect(new Set(shares.map((share) => share.toFixed(3))).size).toBeGreaterThan(5);
  expect(tries.at(-2).time).toBeLessThan(300_000);
  expect(tries.at(-1).time).toBeGreaterThanOrEqual(300_000);
});

test.each([
  ['seconds', { 'retry-after': '20' }, ''],
  ['seconds, at the end too', { 'retry-after': '20' }, 'stop();'],
  [
    "a date on the server's clock",
    { date: 'Mon, 01 Jan 2001 00:00:00 GMT', 'retry-after': 'Mon, 01 Jan 2001 00:00:20 GMT' },
    '',
  ],
])('Retry-After is honoured: %s', async (_, headers, ending) => {
  const { stdout } = await runApp(`${VIRTUAL_TIME}
    answerWith((count) => (count > 1 ? {} : { status: 429, headers: ${JSON.stringify(headers)} }));
    const stop = sendTo(url, { batchSize: 1 });
    work(1);
    ${ending}
    await printAfter(() => tries.length > 1);`);
  expect(JSON.parse(stdout).map(({ time }) => time)).toEqual([0, expect.closeTo(20_000)]);
});

test.each([
  ['by default', '{}', '', 5000],
  ['with a short timeout', '{ timeout: 1000 }', '', 1000],
  ['with a long one', 'patient', '', 30_000],
  ['on a frozen clock', '{}', 'performance.now = () => 0;', 5000],
])(
  'stopping gives up on a failing server %s, and says what is lost',
  async (_, options, setUp, most) => {
    const { stdout, stderr } = await runApp(`${VIRTUAL_TIME}${setUp}
    // The deadline of the whole stop must not overtake the waits before it.
    const soon = setTimeout;
    globalThis.setTimeout = (run, delay) => soon(delay < 1000 ? run : () => {}, delay < 1000 ? delay : 0);
    answerWith(() => ({ status: 503 }));
    const stop = sendTo(url, ${options});
    work(450);
    await stop();
    await printAfter(() => true);`);
    const last = JSON.parse(stdout).at(-1);
    expect(last).toMatchObject({ spans: [], dropped: 450, total: 450 });
    expect(last.time).toBeGreaterThan(Math.max(most - 1000, 0));
    expect(last.time).toBeLessThanOrEqual(most);
    expect(stderr).toContain('never confirmed the last 450 spans (status 503).');
  },
);

test('stopping sends all to a slow server, for longer than one batch may take', async () => {
  const { stderr } = await runApp(
    `const stop = sendTo(url);
    work(9000);
    await stop();
    process.exit();`,
    (response) => setTimeout(() => response.end(), 200),
  );
  expect(tally(server.posts)).toEqual({ arrived: 9000, distinct: 9000, dropped: 0 });
  expect(stderr).toBe('');
});

test('a timeout ends that, and its last moments go to telling the count', async () => {
  const { stdout } = await runApp(`${VIRTUAL_TIME}
    answerWith(() => void (time += 200));
    const stop = sendTo(url, { timeout: 1100 });
    work(9000);
    await stop();
    await printAfter(() => true);`);
  const tries = JSON.parse(stdout);
  expect(tally(tries)).toEqual({ arrived: 1000, distinct: 1000, dropped: 8000 });
  expect(tries.at(-1).time).toBeLessThan(1100);
});

test('batches that wait for another try count towards the limit', async () => {
  await runApp(
    `const stop = sendTo(url, { ...patient, limit: 10 });
    work(10);
    await answers(1);
    work(7);
    await stop();`,
    (response, count) => (count > 1 ? response.end() : status(503, { 'retry-after': 2 })(response)),
  );
  expect(tally(server.posts)).toEqual({ arrived: 10, distinct: 10, dropped: 7 });
});

test('a timer that the host has cancelled is not waited for', async () => {
  await runApp(`
    const realTimeout = setTimeout;
    globalThis.setTimeout = () => 0;
    sendTo(url, { ...patient, interval: 10 });
    work(1);
    globalThis.setTimeout = realTimeout;
    await sleep(100);
    work(1);
    await answers(1);
    process.exit();`);
  expect(sizes()).toEqual([2]);
});

test('each sender has a name of its own, also where Math.random is stubbed', async () => {
  await runApp(`
    Math.random = () => JSON.parse('{');
    sendTo(url);
    sendTo(url);
    work(1);`);
  expect(new Set(server.posts.map(({ sender }) => sender)).size).toBe(2);
});

test('a server that never answers does not keep the process from ending', async () => {
  const { stdout } = await runApp(
    `sendTo(url, { batchSize: 10, timeout: 200 });
    work(5000);
    process.on('exit', () => console.log(answered));`,
    () => {},
  );
  expect(['1\n', '2\n']).toContain(stdout);
});

test('a server that is gone, or a host with no fetch, only causes warnings', async () => {
  const { stderr } = await runApp(`
    const { createServer } = await import('node:net');
    const gone = createServer().listen(0, '127.0.0.1');
    await new Promise((resolve) => gone.on('listening', resolve));
    const stop = sendTo('http://127.0.0.1:' + gone.address().port, { timeout: 500 });
    gone.close();
    work(1);
    await stop();
    delete globalThis.fetch;
    sendTo(url, { timeout: 500 });
    work(1);`);
  expect(stderr.match(/did not take a batch/g)).toHaveLength(2);
});

test('a traced fetch is not reported', async () => {
  await runApp(`
    globalThis.fetch = (...args) => measure('fetch', async () => realFetch(...args));
    sendTo(url, { ...patient, batchSize: 1 });
    work(1);`);
  expect(names()).toEqual(['work']);
});

test.each([
  ['while the app runs', 'await answers(3); await sleep(300); process.exit();', 3],
  ['at exit', '', 6],
])('spans that sending itself causes die out %s', async (_, ending, most) => {
  await runApp(`
    const counted = fetch;
    globalThis.fetch = (...args) => counted(...args).finally(() => work(1, 'echo'));
    sendTo(url, { ...patient, batchSize: 1 });
    work(1);
    ${ending}`);
  expect(names().slice(0, 2)).toEqual(['work', 'echo']);
  expect(server.posts.length).toBeLessThanOrEqual(most);
});

test.each([
  [['/spans'], 'cannot post to "/spans". Give an http or https URL'],
  [[], 'cannot post to undefined'],
  [['ftp://localhost/'], 'Give an http or https URL'],
  [['http://me:secret@localhost/'], 'no user name or password'],
  [['http://localhost/', { intervall: 5 }], 'has no option "intervall". Use one of: batchSize, '],
  [['http://localhost/', { interval: '5' }], 'needs interval to be a whole number from 1 to'],
  [['http://localhost/', { tags: { release: 1 } }], 'needs tags to be an object of strings'],
  [['http://localhost/', { tags: { long: 'x'.repeat(2000) } }], 'at most 2000 characters'],
  [['http://localhost/', { cors: 'yes' }], 'needs cors to be true or false'],
])('bad arguments are refused (%#)', (args, message) => {
  expect(() => sendTo(...args)).toThrow(message);
  expect(() => sendTo(...args)).not.toThrow('secret');
});

const { sendTo } = require('tracemark');
const { createProject } = require('../support/project.js');
const { startServer } = require('./server.js');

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
      timeOrigin: expect.any(Number),
      sequence: 0,
      dropped: 0,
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

test.each([
  ['answers 500', (response) => response.writeHead(500).end(), 'status 500'],
  ['hangs up', (response) => response.destroy(), 'no connection'],
])('a server that %s costs those batches, one warning and no retry', async (_, refuse, cause) => {
  const { stderr } = await runApp(
    `sendTo(url, { ...patient, interval: 10 });
    for (let round = 1; round <= 3; round++) work(round), await answers(round);`,
    (response, count) => (count < 3 ? refuse(response) : response.end()),
  );
  expect(sizes()).toEqual([1, 2, 3]);
  expect(server.posts.map(({ dropped }) => dropped)).toEqual([0, 1, 3]);
  expect(stderr).toBe(
    `tracemark: ${server.url} did not take a batch of spans (${cause}). Later losses are only counted, in "dropped".\n`,
  );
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

test('a server that is gone, or a host with no fetch, only causes the warning', async () => {
  const { stderr } = await runApp(`
    const { createServer } = await import('node:net');
    const gone = createServer().listen(0, '127.0.0.1');
    await new Promise((resolve) => gone.on('listening', resolve));
    const stop = sendTo('http://127.0.0.1:' + gone.address().port);
    gone.close();
    work(1);
    await stop();
    delete globalThis.fetch;
    sendTo(url);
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
])('bad arguments are refused (%#)', (args, message) => {
  expect(() => sendTo(...args)).toThrow(message);
  expect(() => sendTo(...args)).not.toThrow('secret');
});

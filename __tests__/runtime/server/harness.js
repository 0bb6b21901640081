const { fork } = require('node:child_process');
const { once } = require('node:events');
const { QUICK_START, createProject } = require('../../support/project');
const { until } = require('../../support/web/server');

const PRELUDE = `
  const http = require('node:http');
  const { setTimeout: sleep } = require('node:timers/promises');
  const { configure } = require('tracemark');
  const measure = (name, work, options) => require('tracemark').measure(name, work, { await: true, ...options });
  const { traceRequests } = require('tracemark/server');
  const announce = (server) => process.send(server.address().port);
  const serve = (handler, server = http.createServer()) =>
    server.on('request', handler).listen(0, '127.0.0.1', () => announce(server));
  process.on('disconnect', () => process.exit());
`;

const running = [];
afterAll(() => Promise.all(running.map((stop) => stop())));

/** Runs a program that calls `serve(handler)` or `announce(server)`. */
async function startProgram(source, { links = {}, files, ...settings } = {}) {
  const project = createProject({ 'server.js': PRELUDE + source, ...files });
  for (const [name, target] of Object.entries(links)) project.link(name, target);
  const env = { ...process.env, ...QUICK_START, NODE_ENV: undefined };
  const child = fork('server.js', {
    cwd: project.folder,
    silent: true,
    env,
    execArgv: [],
    ...settings,
  });
  const exited = once(child, 'exit');
  running.push(async () => (child.kill(), await exited, project.remove()));
  const program = { output: '', errors: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (program.output += text));
  child.stderr.on('data', (text) => (program.errors += text));
  const [port] = await Promise.race([once(child, 'message'), exited.then(() => [])]);
  if (!port) throw new Error(program.errors);
  return Object.assign(program, {
    port,
    url: `http://127.0.0.1:${port}`,
    tree: (heading) => treeIn(() => program.output, heading),
  });
}

/** Waits for the printed tree whose first line starts so, and gives its lines with `T` for times. */
async function treeIn(read, heading) {
  const find = () =>
    read()
      .split(/^(?= ?\S)/m)
      .find((tree) => tree.startsWith(`${heading} `));
  await until(find);
  const [first, ...rest] = find()
    .replace(/[\d.]+ ms/g, 'T')
    .split('\n');
  return [first, ...rest.filter((line) => line.startsWith('  '))];
}

function ticketOf(response) {
  const [, server, id] = /tracemark;desc=(\w+)\.([\w-]+)/.exec(
    response.headers.get('server-timing'),
  );
  return { server, id };
}

/** Asks as the page's script does. */
function ask(url, { server, id }, headers) {
  return fetch(`${url}/__tracemark`, {
    headers: { 'x-tracemark': `${server} ${id}.0`, ...headers },
  });
}

/** What the server has of a response's request, once that is over. */
async function collect(response) {
  await response.arrayBuffer();
  for (;;) {
    const { requests } = await (await ask(new URL(response.url).origin, ticketOf(response))).json();
    if (!requests[0] || requests[0].isOver) return requests[0];
  }
}

module.exports = { ask, collect, startProgram, ticketOf, treeIn };

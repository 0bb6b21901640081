const { once } = require('node:events');
const http = require('node:http');
const net = require('node:net');
const { text } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');

/**
 * A loopback server that serves `files` and keeps each POST in `posts`. `answer` may replace the
 * reply to a POST, and `headers` go with each file.
 */
async function startServer(files = {}, answer = (response) => response.end(), headers = {}) {
  const posts = [];
  const server = http.createServer(async (request, response) => {
    if (request.method === 'POST') {
      const body = await text(request).catch(() => undefined);
      if (body === undefined) return;
      posts.push({ bytes: Buffer.byteLength(body), ...JSON.parse(body) });
      return answer(response, posts.length, posts.at(-1));
    }
    const file = files[request.url];
    const type = request.url.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(file === undefined ? 404 : 200, {
      'content-type': `${type};charset=utf-8`,
      ...headers,
    });
    response.end(file);
  });
  const listen = (port) => once(server.listen(port, '127.0.0.1').unref(), 'listening');
  await listen(0);
  const { port } = server.address();
  return {
    url: `http://127.0.0.1:${port}`,
    posts,
    /** After `close`, on the same port. */
    reopen: () => listen(port),
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

/** What a collector that drops repeats would make of these batches. */
function tally(posts) {
  const batches = [
    ...new Map(posts.map((post) => [`${post.sender} ${post.sequence}`, post])).values(),
  ];
  const spans = batches.flatMap((batch) => batch.spans);
  return {
    arrived: spans.length,
    distinct: new Set(spans.map(({ id }) => id)).size,
    dropped: Math.max(0, ...batches.map(({ dropped }) => dropped)),
  };
}

/** A way to `url` on which bytes take `delay` ms, and are lost if their sender hangs up first. */
async function startSlowLink(url, delay) {
  const sockets = new Set();
  const link = net.createServer((near) => {
    const far = net.connect(new URL(url).port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('data', (bytes) => setTimeout(() => near.destroyed || to.write(bytes), delay));
      from.on('close', () => setTimeout(() => to.destroy(), delay));
      from.on('error', () => {});
    }
  });
  await once(link.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${link.address().port}`,
    close() {
      for (const socket of sockets) socket.destroy();
      link.close();
    },
  };
}

async function until(condition) {
  for (const deadline = Date.now() + 90_000; !condition(); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`Still not true: ${condition}`);
  }
}

module.exports = { startServer, startSlowLink, tally, until };

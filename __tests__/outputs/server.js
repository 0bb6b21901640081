const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');

/**
 * A loopback server that serves `files` and keeps each POST in `posts`. `answer` may replace the
 * reply to a POST.
 */
async function startServer(files = {}, answer = (response) => response.end()) {
  const posts = [];
  const server = http.createServer(async (request, response) => {
    if (request.method === 'POST') {
      const body = await text(request).catch(() => undefined);
      if (body === undefined) return;
      posts.push({ bytes: Buffer.byteLength(body), ...JSON.parse(body) });
      return answer(response, posts.length);
    }
    const file = files[request.url];
    const type = request.url.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(file === undefined ? 404 : 200, { 'content-type': `${type};charset=utf-8` });
    response.end(file);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    posts,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

async function until(condition) {
  for (const deadline = Date.now() + 90_000; !condition(); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`Still not true: ${condition}`);
  }
}

module.exports = { startServer, until };

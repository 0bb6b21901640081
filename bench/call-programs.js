// Turns a case of calls/ into a program, for Node or for a page.
const fs = require('node:fs');
const http = require('node:http');
const { build } = require('esbuild');
const { COMPILERS } = require('../__tests__/support/compilers');

const compileWithBabel = {
  name: 'tracemark',
  setup(bundler) {
    bundler.onLoad({ filter: /bench.calls/ }, ({ path: filename }) => ({
      contents: COMPILERS.Babel(fs.readFileSync(filename, 'utf8'), { filename }).code,
    }));
  },
};

/** `settings` go to the case's `setUp`. */
async function programFor(platform, file, settings) {
  const contents = `
    import * as subject from './calls/${file}.mjs';
    import { timeCalls } from './time-calls.mjs';
    globalThis.result = timeCalls(subject, ${JSON.stringify(settings)});
    ${platform === 'node' ? 'console.log(await result);' : ''}`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: __dirname },
    bundle: true,
    write: false,
    format: 'esm',
    platform,
    // Node loads packages as they are published; a page gets them bundled.
    packages: platform === 'node' ? 'external' : 'bundle',
    plugins: [compileWithBabel],
    logLevel: 'error',
  });
  return outputFiles[0].text;
}

/** Serves each program of `pages`, by its key, as a page of its own. */
async function servePages(pages) {
  const server = http.createServer((request, response) => {
    response.setHeader('content-type', 'text/html');
    response.end(`<script type="module">${pages[request.url.slice(1)] ?? ''}</script>`);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    urlOf: (key) => `http://127.0.0.1:${server.address().port}/${key}`,
    close: () => server.close(),
  };
}

module.exports = { programFor, servePages };

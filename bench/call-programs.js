// Turns a case of calls/ into a program, for Node or for a page.
const fs = require('node:fs');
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

/** Has a page take the runtime from another checkout. */
const runtimeOf = (checkout) => ({
  name: 'checkout',
  setup(bundler) {
    bundler.onResolve({ filter: /^tracemark/ }, ({ path, kind, resolveDir }) =>
      resolveDir === checkout ? undefined : bundler.resolve(path, { kind, resolveDir: checkout }),
    );
  },
});

/** `settings` go to the case's `setUp`. */
async function programFor(platform, file, settings, checkout) {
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
    plugins: [compileWithBabel, ...(checkout ? [runtimeOf(checkout)] : [])],
    logLevel: 'error',
  });
  return outputFiles[0].text;
}

const pageFor = async (file, settings, checkout) =>
  `<script type="module">${await programFor('browser', file, settings, checkout)}</script>`;

module.exports = { pageFor, programFor };

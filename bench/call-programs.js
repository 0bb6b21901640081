// Turns a case of calls/ into a program, for Node or for a page.
const path = require('node:path');
const { transformFileSync } = require('@babel/core');
const { build } = require('esbuild');
const { ROOT } = require('../__tests__/support/project');

/** Each checkout's own plugin compiles for its runtime. */
const compileWithBabel = (checkout = ROOT) => ({
  name: 'tracemark',
  setup(bundler) {
    const plugins = [[require(path.join(checkout, 'dist/cjs/plugin-babel')), { enabled: true }]];
    bundler.onLoad({ filter: /bench.calls/ }, ({ path: filename }) => ({
      contents: transformFileSync(filename, { plugins, babelrc: false, configFile: false }).code,
    }));
  },
});

/** Has a page take the runtime from another checkout. */
const runtimeOf = (checkout) => ({
  name: 'checkout',
  setup(bundler) {
    bundler.onResolve({ filter: /^tracemark/ }, ({ path: name, kind, resolveDir }) =>
      resolveDir === checkout ? undefined : bundler.resolve(name, { kind, resolveDir: checkout }),
    );
  },
});

/** A page has the global `sample`. Node answers its parent's messages, or samples for `argv[2]` ms. */
const IN_NODE = `
  if (process.send) process.on('message', async (ms) => process.send(await sample(ms)));
  else await sample(Number(process.argv[2]));`;

/** `settings` go to the case's `setUp`. */
async function programFor(platform, file, settings, checkout) {
  const contents = `
    import * as subject from './calls/${file}.mjs';
    import { createSampler } from './time-calls.mjs';
    globalThis.sample = createSampler(subject, ${JSON.stringify(settings)});
    ${platform === 'node' ? IN_NODE : ''}`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: __dirname },
    bundle: true,
    write: false,
    format: 'esm',
    platform,
    // Node loads packages as they are published; a page gets them bundled.
    packages: platform === 'node' ? 'external' : 'bundle',
    plugins: [
      compileWithBabel(checkout),
      ...(checkout && platform !== 'node' ? [runtimeOf(checkout)] : []),
    ],
    logLevel: 'error',
  });
  return outputFiles[0].text;
}

const pageFor = async (file, settings, checkout) =>
  `<script type="module">${await programFor('browser', file, settings, checkout)}</script>`;

module.exports = { pageFor, programFor };

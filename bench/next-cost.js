// What withTracemark adds to a cold `next build`, and to the first `next dev` page, of 500 modules.
const fs = require('node:fs');
const path = require('node:path');
const { createApp, spanFrom } = require('../__tests__/support/next');
const { componentModule } = require('./sources');
const { interleave, printTable } = require('./support');

const MODULES = 500;
const ROUNDS = Number(process.env.ROUNDS ?? 3);

const WAYS = {
  without: 'config',
  wasm: 'withTracemark(config)',
  // This flag makes withTracemark pick the loader. Next.js itself must not see it.
  loader:
    '{ ...withTracemark({ ...config, experimental: { useWasmBinary: true } }), experimental: {} }',
};

/** One module in ten has an annotation. Half of them are client components. */
function appFiles() {
  const numbers = Array.from({ length: MODULES }, (_, n) => n);
  const directive = (n) => (n % 20 < 10 ? '' : "'use client';\n");
  return {
    ...Object.fromEntries(
      numbers.map((n) => [
        `parts/${n}.tsx`,
        directive(n) + componentModule(3, n % 10 ? Infinity : 3),
      ]),
    ),
    'app/layout.tsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
    'app/page.tsx': `${numbers.map((n) => `import { Row2 as Part${n} } from '../parts/${n}';`).join('\n')}
      const item = { price: 1, count: 2 };
      export default () => <ul>${numbers.map((n) => `<Part${n} item={item} />`).join('')}</ul>;`,
  };
}

function prepare(app, way) {
  fs.rmSync(path.join(app.folder, '.next'), { recursive: true, force: true });
  app.write({
    'next.config.js': `const { withTracemark } = require('tracemark/next');
      const config = { typescript: { ignoreBuildErrors: true } };
      module.exports = ${WAYS[way]};`,
  });
  return performance.now();
}

const STEPS = {
  async '`next build`'(app, bundler, way) {
    const began = prepare(app, way);
    const { status, output } = await app.build(bundler);
    if (status !== 0) throw new Error(output);
    return performance.now() - began;
  },
  async 'First `next dev` page'(app, bundler, way) {
    const began = prepare(app, way);
    const server = await app.dev(bundler);
    try {
      const response = await fetch(server.url);
      await response.text();
      const elapsed = performance.now() - began;
      if (!response.ok) throw new Error(server.output);
      if (way !== 'without') await spanFrom(app.serverSpans, 'Row2');
      return elapsed;
    } finally {
      await server.stop();
    }
  },
};

module.exports = async function nextCost() {
  const app = createApp();
  app.write(appFiles());
  const rows = [];
  try {
    for (const bundler of ['turbopack', 'webpack']) {
      for (const [label, step] of Object.entries(STEPS)) {
        const jobs = Object.fromEntries(
          Object.keys(WAYS).map((way) => [way, () => step(app, bundler, way)]),
        );
        const { without, wasm, loader } = await interleave(jobs, ROUNDS);
        const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;
        const compared = (ms) => `${seconds(ms)} (${(ms / without).toFixed(2)})`;
        rows.push([`${label}, ${bundler}`, seconds(without), compared(wasm), compared(loader)]);
      }
    }
  } finally {
    app.remove();
  }
  printTable([`Next.js ${app.version}, no cache`, 'Without', 'Wasm plugin', 'Loader'], rows);
};

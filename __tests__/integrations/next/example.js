const path = require('node:path');
const { createApp } = require('../../support/next');
const { ROOT } = require('../../support/project');

/**
 * The example, with the pages of cases/ added. Of the Wasm and the loader, only the one that should
 * do the work is installed: the loader under React Compiler, else the Wasm.
 */
function createExample({ reactCompiler = false } = {}) {
  const app = createApp({
    sources: [path.join(ROOT, 'examples/next'), path.join(__dirname, 'cases')],
  });
  const more = JSON.stringify({ reactCompiler, typescript: { ignoreBuildErrors: true } });
  app.edit('next.config.ts', 'cacheComponents: true', `cacheComponents: true, ...${more}`);
  if (reactCompiler) app.without('plugin-swc/tracemark.wasm');
  else for (const format of ['cjs', 'esm']) app.without(`dist/${format}/integrations/loader.js`);
  return app;
}

module.exports = { createExample };

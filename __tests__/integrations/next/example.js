const path = require('node:path');
const { createApp } = require('../../support/next');
const { ROOT } = require('../../support/project');

/** The example, with the pages of cases/ added. Only the compiler that should run is installed. */
function createExample({ compiler, reactCompiler = false } = {}) {
  const app = createApp({
    sources: [path.join(ROOT, 'examples/next'), path.join(__dirname, 'cases')],
  });
  const more = JSON.stringify({ reactCompiler, typescript: { ignoreBuildErrors: true } });
  app.edit('next.config.ts', 'cacheComponents: true', `cacheComponents: true, ...${more}`);
  if (compiler) app.edit('next.config.ts', 'enabled:', `compiler: '${compiler}', enabled:`);
  app.keepOnly(compiler ?? 'loader');
  return app;
}

module.exports = { createExample };

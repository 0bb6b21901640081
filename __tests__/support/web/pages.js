const fs = require('node:fs');
const path = require('node:path');
const babel = require('@babel/core');
const esbuild = require('esbuild');
const { ROOT } = require('../project.js');

const compileWithBabel = {
  name: 'babel',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path: filename }) => ({
      contents: babel.transformSync(fs.readFileSync(filename, 'utf8'), {
        filename,
        cwd: ROOT,
        babelrc: false,
        configFile: false,
        presets: ['@babel/preset-typescript'],
        plugins: [require('tracemark/babel')],
        parserOpts: { plugins: ['decorators'] },
      }).code,
    }));
  },
};

/** The files of a page whose global `app` holds `configure` and the `main` of a traced module. */
async function buildPage(module) {
  const contents = `
    export { configure } from 'tracemark';
    export { main } from ${JSON.stringify(path.join(ROOT, module))};`;
  const { outputFiles } = await esbuild.build({
    stdin: { contents, resolveDir: ROOT },
    plugins: [compileWithBabel],
    bundle: true,
    globalName: 'app',
    write: false,
    logLevel: 'error',
  });
  return { '/': '<script src="/app.js"></script>', '/app.js': outputFiles[0].text };
}

const examplePage = () => buildPage('examples/basic/app.ts');
const optionsPage = () => buildPage('__tests__/support/web/every-option.ts');

module.exports = { examplePage, optionsPage };

// jsdom as one file, already compiled by V8. Each run of a React fixture is a new process, and
// loading jsdom's hundreds of modules would be most of its time.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { Script } = require('node:vm');
const { version } = require('jsdom/package.json');
const { makeOnce } = require('./make-once');

const FOLDER = path.resolve(
  __dirname,
  `../../node_modules/.cache/jsdom-${version}-node-${process.versions.node}`,
);
const BUNDLE = path.join(FOLDER, 'jsdom.js');
const COMPILED = path.join(FOLDER, 'jsdom.bin');

function evaluate(script) {
  const module = { exports: {} };
  // jsdom looks for one file beside this module of its own.
  const home = require.resolve('jsdom/lib/jsdom/living/xhr/XMLHttpRequest-impl.js');
  script.runInThisContext()(module, module.exports, createRequire(home));
  return module.exports;
}

function build() {
  require('esbuild').buildSync({
    entryPoints: [require.resolve('jsdom')],
    outfile: BUNDLE,
    bundle: true,
    platform: 'node',
    external: ['canvas'],
    minifyWhitespace: true,
    legalComments: 'none',
    logLevel: 'error',
    banner: { js: '(function (module, exports, require) {' },
    footer: { js: '})' },
  });
  const script = new Script(fs.readFileSync(BUNDLE, 'utf8'), { filename: BUNDLE });
  // V8 keeps only the functions that have run.
  new (evaluate(script).JSDOM)();
  fs.writeFileSync(COMPILED, script.createCachedData());
}

function loadJsdom() {
  makeOnce(path.join(FOLDER, 'stamp'), String(build), () =>
    execFileSync(process.execPath, [__filename]),
  );
  const settings = { filename: BUNDLE, cachedData: fs.readFileSync(COMPILED) };
  return evaluate(new Script(fs.readFileSync(BUNDLE, 'utf8'), settings));
}

if (require.main === module) build();

module.exports = { loadJsdom };

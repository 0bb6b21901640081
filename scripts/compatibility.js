// Runs tracemark in other versions of its hosts, which it installs in the system's temporary folder.
// Prints the rows of docs/compatibility.md. Usage: node scripts/compatibility.js [next@15.5 ...]
// BUNDLERS=turbopack or BUNDLERS=webpack leaves the other out.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const {
  checkBuild,
  checkDev,
  createSmallApp,
} = require('../__tests__/integrations/next/small-app');
const { serverEntry } = require('../__tests__/integrations/server-spans/timeline');
const { launchChromium } = require('../__tests__/support/browser');
const { until } = require('../__tests__/support/next');
const { createProject } = require('../__tests__/support/project');

const HOSTS = [
  ...['latest', '16.4', '16.4.0', '16.3', '16.0', '15.5', '15.0'].map(
    (version) => `next@${version}`,
  ),
  '@swc/core@latest',
  '@swc/jest@latest',
];
const COMPANIONS = {
  next: ['react@19', 'react-dom@19', 'babel-plugin-react-compiler@1'],
  '@swc/core': [],
  '@swc/jest': ['@swc/core@latest', 'jest@latest'],
};
const SWC_OPTIONS = { jsc: { experimental: { plugins: [['tracemark/swc', {}]] } } };
const TRACED = `// @trace
function work() {}
work();
require('node:assert').equal(require('tracemark').summary()[0].name, 'work');
`;

function install(spec, name) {
  const host = path.join(os.tmpdir(), 'tracemark-hosts', spec.replace('/', '-'));
  fs.mkdirSync(host, { recursive: true });
  fs.writeFileSync(path.join(host, 'package.json'), '{ "private": true }');
  const flags = ['--no-audit', '--no-fund', '--legacy-peer-deps', '--loglevel=error'];
  execFileSync('npm', ['install', ...flags, spec, ...COMPANIONS[name]], { cwd: host });
  return { host, version: require(path.join(host, 'node_modules', name, 'package.json')).version };
}

async function report(label, check) {
  try {
    await check();
    console.log(`${label}: works`);
  } catch (error) {
    console.log(`${label}: FAILS\n${error.message}\n`);
    process.exitCode = 1;
  }
}

async function checkServerSpans({ page, server }) {
  for (const name of ['Page', 'add']) await serverEntry(page, name);
  await until(
    () => /ms {2}Page\n/.test(server.output),
    () => 'the tree',
  );
}

async function runNext(host, version, browser) {
  const [major, minor] = version.split('.').map(Number);
  const files = { 'middleware.js': '// @trace\nexport function middleware() {}' };
  const variants = [{}, { reactCompiler: true }];
  if (major * 100 + minor >= 1604) variants.push({ compiler: 'swc' });
  for (const bundler of process.env.BUNDLERS?.split(',') ?? ['turbopack', 'webpack']) {
    for (const { compiler, reactCompiler = false } of variants) {
      const app = createSmallApp({ host, config: { reactCompiler }, options: { compiler }, files });
      app.keepOnly(compiler ?? 'loader');
      const setup = `${bundler}${reactCompiler ? ', React Compiler' : ''}`;
      const label = `Next.js ${version}, ${setup}, by ${compiler ?? 'loader'}`;
      await report(`${label}, dev`, () =>
        checkDev(app, bundler, browser, { isMemoised: reactCompiler, more: checkServerSpans }),
      );
      // Turbopack cannot build before 15.3.
      if (!reactCompiler && (bundler === 'webpack' || major * 100 + minor >= 1503))
        await report(`${label}, build`, () => checkBuild(app, bundler));
      app.remove();
    }
  }
}

async function runSwc(host, name) {
  const project = createProject({
    'work.js': TRACED,
    'compile.js': `const { transformFileSync } = require('@swc/core');
      eval(transformFileSync('work.js', ${JSON.stringify(SWC_OPTIONS)}).code);`,
    'work.test.js': "test('traces', () => void require('./work'));",
    'jest.config.json': JSON.stringify({ transform: { 'work\\.js$': ['@swc/jest', SWC_OPTIONS] } }),
  });
  const installed = (file) => path.join(host, 'node_modules', file);
  project.link(name, installed(name));
  const { status, stderr } = await project.node(
    name === '@swc/jest' ? [installed('jest/bin/jest.js'), '--no-cache'] : ['compile.js'],
  );
  project.remove();
  assert.equal(status, 0, stderr);
}

async function main(specs) {
  const browser = await launchChromium();
  try {
    for (const spec of specs) {
      const name = spec.replace(/(?<=.)@.*/, '');
      assert(name in COMPANIONS, `Name a version of ${Object.keys(COMPANIONS).join(', ')}.`);
      const { host, version } = install(spec, name);
      if (name === 'next') await runNext(host, version, browser);
      else await report(`${name} ${version}`, () => runSwc(host, name));
    }
  } finally {
    await browser.close();
  }
}

main(process.argv.length > 2 ? process.argv.slice(2) : HOSTS);

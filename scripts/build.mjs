// Builds dist/ from the `exports` of package.json: ./dist/<format>/<path>.js comes from <path>.ts.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

const root = path.resolve(import.meta.dirname, '..');
const manifest = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
const withTypes = !process.argv.includes('--no-types');

/** The plugins skip a file that starts with this, so `auto` never traces a linked checkout. */
const RUNTIME_BANNER = '/* tracemark runtime */';

/** Hosts `require` these and expect the function itself. */
const DEFAULT_EXPORT_ENTRIES = ['plugin-babel/index', 'integrations/loader', 'integrations/vite'];

function targetsOf(exported) {
  return typeof exported === 'string' ? [exported] : Object.values(exported).flatMap(targetsOf);
}

const entries = [
  ...new Set(
    targetsOf(manifest.exports).flatMap(
      (file) => /^\.\/dist\/esm\/(.+)\.js$/.exec(file)?.[1] ?? [],
    ),
  ),
];
const runtimeEntries = entries.filter((entry) => entry.startsWith('runtime/'));
const toolEntries = entries.filter((entry) => !entry.startsWith('runtime/'));

function bundle(out, format, names, options) {
  return build({
    absWorkingDir: root,
    entryPoints: names.map((name) => `${name}.ts`),
    outbase: '.',
    outdir: path.join(out, format),
    format,
    bundle: true,
    external: Object.keys(manifest.peerDependencies),
    logLevel: 'warning',
    ...options,
  });
}

async function buildRuntime(out) {
  const options = { platform: 'neutral', target: 'es2021', banner: { js: RUNTIME_BANNER } };
  await bundle(out, 'esm', runtimeEntries, {
    ...options,
    splitting: true,
    chunkNames: 'runtime/[name]-[hash]',
  });
  await bundle(out, 'cjs', runtimeEntries, { ...options, platform: 'node' });
  await bundle(out, 'iife', ['runtime/script'], {
    ...options,
    outdir: undefined,
    outfile: path.join(out, 'tracemark.min.js'),
    globalName: 'tracemark',
    minify: true,
  });
}

/** Traced code that cannot resolve tracemark by name imports these by path. */
function buildRelays(out) {
  for (const entry of ['tracemark/internal', 'tracemark/internal/react']) {
    const file = path.join(out, 'relay', entry);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(`${file}.mjs`, `${RUNTIME_BANNER}\nexport * from '${entry}';\n`);
    writeFileSync(`${file}.cjs`, `${RUNTIME_BANNER}\nmodule.exports = require('${entry}');\n`);
  }
}

async function buildTools(out) {
  const options = { platform: 'node', target: 'node20', packages: 'external' };
  await bundle(out, 'esm', toolEntries, options);
  for (const entry of toolEntries) {
    const exportsDefault = DEFAULT_EXPORT_ENTRIES.includes(entry);
    await bundle(out, 'cjs', [entry], {
      ...options,
      define: { 'import.meta.url': 'importMetaUrl' },
      banner: {
        js: '"use strict";\nconst importMetaUrl = require("node:url").pathToFileURL(__filename).href;',
      },
      footer: {
        js: exportsDefault
          ? 'module.exports = Object.assign(module.exports.default, module.exports);'
          : '',
      },
    });
  }
}

function buildTypes(out) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const types = path.join(out, 'types');
  // `npm run typecheck` does the checking; this only needs the declarations.
  const flags = ['--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly'];
  execFileSync(process.execPath, [tsc, ...flags, '--outDir', types], {
    cwd: root,
    stdio: 'inherit',
  });
  for (const format of ['esm', 'cjs']) cpSync(types, path.join(out, format), { recursive: true });
  rmSync(types, { recursive: true });
  for (const entry of toolEntries.filter((name) => DEFAULT_EXPORT_ENTRIES.includes(name))) {
    const file = path.join(out, 'cjs', entry);
    renameSync(`${file}.d.ts`, `${file}-module.d.ts`);
    const source = `./${path.basename(entry)}-module.js`;
    writeFileSync(
      `${file}.d.ts`,
      `import entry = require('${source}');\n` +
        'declare const exported: typeof entry.default & typeof entry;\nexport = exported;\n',
    );
  }
}

// Built aside and swapped in, so a running test or dev server never sees half a build.
const staging = mkdtempSync(path.join(root, 'node_modules', '.tracemark-build-'));
try {
  const out = path.join(staging, 'dist');
  await buildRuntime(out);
  buildRelays(out);
  await buildTools(out);
  if (withTypes) buildTypes(out);
  for (const [format, type] of [
    ['esm', 'module'],
    ['cjs', 'commonjs'],
  ]) {
    writeFileSync(
      path.join(out, format, 'package.json'),
      JSON.stringify({ type, sideEffects: false }),
    );
  }
  const dist = path.join(root, 'dist');
  if (existsSync(dist)) renameSync(dist, path.join(staging, 'previous'));
  renameSync(out, dist);
} finally {
  rmSync(staging, { recursive: true, force: true });
}

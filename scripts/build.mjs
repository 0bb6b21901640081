// Builds dist/ from the `exports` of package.json: ./dist/<format>/<path>.js comes from <path>.ts.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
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

const REGISTER = 'integrations/register';
const WASM = 'plugin-swc/tracemark.wasm';

/** Loaded by path, from `tracemark/register` and from the command. */
const REGISTER_PARTS = ['hooks-thread', 'typescript', 'typescript-hooks', 'typescript-runner'];

/** CommonJS has no `import.meta`. */
const AS_COMMONJS = {
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: {
    js: '"use strict";\nconst importMetaUrl = require("node:url").pathToFileURL(__filename).href;',
  },
};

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
const toolEntries = entries.filter((entry) => !entry.startsWith('runtime/') && entry !== REGISTER);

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
      ...AS_COMMONJS,
      footer: {
        js: exportsDefault
          ? 'module.exports = Object.assign(module.exports.default, module.exports);'
          : '',
      },
    });
  }
}

/** The hooks bring their own Babel, so that they need none in the project and load none from it. */
async function buildRegister(out) {
  const options = { platform: 'node', target: 'node20', metafile: true };
  const compiler = await bundle(out, 'cjs', [`${REGISTER}/compiler`], {
    ...options,
    ...AS_COMMONJS,
    // Babel asks for this to read a config file in TypeScript, and we give it none.
    external: ['@babel/preset-typescript'],
    minify: true,
    // Node prints the whole line that an error came from.
    lineLimit: 120,
  });
  const built = readFileSync(path.join(out, 'cjs', REGISTER, 'compiler.js'));
  const hash = createHash('sha256').update(manifest.version).update(built).digest('hex');
  const define = { COMPILER_HASH: JSON.stringify(hash) };

  // Each is one file with its dependencies inside, as every file more delays the program's start.
  const parts = REGISTER_PARTS.map((name) => `${REGISTER}/${name}`);
  const hooks = await bundle(out, 'esm', parts, { ...options, define });
  await bundle(out, 'cjs', [REGISTER], {
    ...options,
    ...AS_COMMONJS,
    define: { ...AS_COMMONJS.define, ...define },
  });
  // To import a built-in module, Node evaluates all of its lazy exports. `require` does not.
  writeFileSync(
    path.join(out, 'esm', `${REGISTER}.js`),
    `import { createRequire } from 'node:module';\ncreateRequire(import.meta.url)('../../cjs/${REGISTER}.js');\n`,
  );
  return [compiler, hooks];
}

/** Babel checks each node that is built. The tests do so for our plugin, and users need not wait. */
const withoutNodeChecks = {
  name: 'without-node-checks',
  setup(bundler) {
    bundler.onLoad({ filter: /@babel.types.lib.validators.validate\.js$/ }, ({ path: file }) => ({
      contents: `${readFileSync(file, 'utf8')}\nexports.validateInternal = () => {};`,
    }));
  },
};

/** What the loader compiles with under Next.js. One small file loads soonest. */
function buildLoaderLibraries(out) {
  return bundle(out, 'cjs', ['integrations/direct/babel-parts', 'integrations/splice/libraries'], {
    plugins: [withoutNodeChecks],
    // Under Turbopack each read of the environment goes through a proxy.
    define: { 'process.env.BABEL_TYPES_8_BREAKING': 'false' },
    platform: 'node',
    target: 'node20',
    metafile: true,
    minify: true,
    lineLimit: 120,
  });
}

/** Started by path beside `next dev`. With its dependencies inside, as its time counts. */
function buildAheadProgram(out) {
  return bundle(out, 'cjs', ['integrations/ahead-program'], {
    platform: 'node',
    target: 'node20',
    metafile: true,
    ...AS_COMMONJS,
  });
}

function licensesOf(bundles) {
  const files = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = files.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const read = (file) => readFileSync(path.resolve(root, folder, file), 'utf8');
    const { name, version, license, author } = JSON.parse(read('package.json'));
    const file = readdirSync(path.resolve(root, folder)).find((one) => /^licen[cs]e/i.test(one));
    const text = file ? read(file).trim() : `By ${author?.name ?? author}`;
    return `${name} ${version} (${license})\n\n${text}\n`;
  });
  const heading =
    'tracemark/register, tracemark/loader and tracemark/next hold copies of these packages.\n';
  return [heading, ...notices].join(`\n${'-'.repeat(80)}\n\n`);
}

/** The `bin` of package.json, and what it has Node load by path. */
async function buildCommand(out) {
  const options = { platform: 'node', target: 'node20', packages: 'external' };
  await bundle(out, 'esm', ['cli/index'], options);
  chmodSync(path.join(out, 'esm/cli/index.js'), 0o755);
  await bundle(out, 'cjs', ['cli/agent/index', 'cli/agent/watchdog'], {
    ...options,
    ...AS_COMMONJS,
  });
}

function writeBuildId(out) {
  const scripts = readdirSync(out, { recursive: true }).filter((name) => /\.[cm]?js$/.test(name));
  const hash = createHash('sha256').update(readFileSync(path.join(root, WASM)));
  for (const name of scripts.sort()) hash.update(readFileSync(path.join(out, name)));
  writeFileSync(path.join(out, 'build-id.txt'), hash.digest('hex').slice(0, 16));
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
  const withCopies = [
    ...(await buildRegister(out)),
    await buildLoaderLibraries(out),
    await buildAheadProgram(out),
  ];
  writeFileSync(path.join(out, 'THIRD-PARTY-LICENSES.txt'), licensesOf(withCopies));
  await buildCommand(out);
  writeBuildId(out);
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

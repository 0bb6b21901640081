// Builds the SWC plugin: node scripts/build-wasm.mjs [--out <file>]
// With --no-op it builds a plugin that does nothing, for benchmarks to compare with.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { CRATE, HASH_SECTION, sourceHash } from './wasm-source-hash.js';

const TARGET = 'wasm32-wasip1';
const DEBIAN_PACKAGES = ['rustc-web', 'cargo-web', 'rust-web-src', 'wasi-libc'];
/** The default, 1 MiB, overflows on code that is nested less deeply than SWC itself allows. */
const STACK_BYTES = 32 * 2 ** 20;

/** What the command prints, or nothing if it fails or is missing. */
function ask(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity });
  return status === 0 ? stdout.trim() : undefined;
}

function rustupToolchain() {
  const libraries = ask('rustc', '--print', 'target-libdir', '--target', TARGET);
  if (!libraries) return undefined;
  if (!existsSync(libraries)) ask('rustup', 'target', 'add', TARGET);
  return existsSync(libraries) ? { cargo: 'cargo', rustc: 'rustc' } : undefined;
}

/** Debian ships no standard library for the target, but it ships the sources to build one. */
function debianToolchain() {
  const files = ask('dpkg', '-L', ...DEBIAN_PACKAGES)?.split('\n');
  const host = ask('rustc', '--print', 'target-libdir');
  const linker = host && path.join(host, '../bin/rust-lld');
  if (!files || !linker || !existsSync(linker)) return undefined;
  const find = (ending) => files.find((file) => file.endsWith(ending));
  return {
    cargo: find('bin/cargo'),
    rustc: find('bin/rustc'),
    args: ['-Zbuild-std=std,panic_abort'],
    flags: [`-Clinker=${linker}`, `-L${find('lib/wasm32-wasi')}`],
    env: { RUSTC_BOOTSTRAP: '1' },
  };
}

/**
 * Panic messages hold source paths. Where several prefixes match, the last one counts. The crate's
 * own are relative already, and naming its folder would make each checkout rebuild all dependencies.
 */
function remapFlags(rustc) {
  const cargoHome = process.env.CARGO_HOME ?? path.join(homedir(), '.cargo');
  const registries = path.join(cargoHome, 'registry', 'src');
  const crates = existsSync(registries) ? readdirSync(registries) : [];
  return [
    [ask(rustc, '--print', 'sysroot'), 'rust'],
    [cargoHome, 'cargo'],
    ...crates.map((registry) => [path.join(registries, registry), 'crates']),
  ].map(([from, to]) => `--remap-path-prefix=${from}=${to}`);
}

function compile({ cargo, rustc, args = [], flags = [], env }, isNoOp) {
  const targetFolder = path.resolve(process.env.CARGO_TARGET_DIR ?? path.join(CRATE, 'target'));
  const run = (command, more) =>
    execFileSync(cargo, [...command, '--locked', '--target', TARGET, ...args], {
      cwd: CRATE,
      stdio: 'inherit',
      env: { ...process.env, ...env, RUSTC: rustc, CARGO_TARGET_DIR: targetFolder, ...more },
    });
  // First, so that the registry's folder is there to be remapped.
  run(['fetch']);
  run(['build', '--release', isNoOp ? '--example=no_op' : '--lib'], {
    CARGO_ENCODED_RUSTFLAGS: [
      ...flags,
      ...remapFlags(rustc),
      // Lets syntax that is newer than the plugin pass through it.
      '--cfg=swc_ast_unknown',
      `-Clink-arg=-zstack-size=${STACK_BYTES}`,
    ].join('\x1f'),
  });
  const built = isNoOp ? 'examples/no_op.wasm' : 'tracemark_swc.wasm';
  return readFileSync(path.join(targetFolder, TARGET, 'release', built));
}

/** Both lengths are below 128, so each takes one byte. */
function customSection(name, text) {
  const header = [0, 1 + name.length + text.length, name.length];
  return Buffer.concat([Buffer.from(header), Buffer.from(name + text)]);
}

const { values } = parseArgs({
  options: { out: { type: 'string' }, 'no-op': { type: 'boolean' } },
});
const out =
  values.out ?? path.join(CRATE, values['no-op'] ? 'target/no-op.wasm' : 'tracemark.wasm');
const toolchain = rustupToolchain() ?? debianToolchain();
if (!toolchain) {
  console.error(
    `No Rust toolchain here can build for ${TARGET}. Install Rust with rustup and run \`rustup target add ${TARGET}\`. ` +
      `Where that cannot download, add Debian's packages: ${DEBIAN_PACKAGES.join(' ')}.`,
  );
  process.exit(1);
}
const hash = sourceHash();
const wasm = Buffer.concat([
  compile(toolchain, values['no-op']),
  customSection(HASH_SECTION, hash),
]);
// A dev server may be reading the file, and must never see half of it.
mkdirSync(path.dirname(out), { recursive: true });
writeFileSync(`${out}.partial`, wasm);
renameSync(`${out}.partial`, out);
console.log(`${out}: ${wasm.length} bytes`);

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { CRATE, HASH_SECTION, sourceHash } = require('../../scripts/wasm-source-hash');
const { ROOT, createProject } = require('../support/project');
const { WASM } = require('../support/swc');

const bytes = fs.readFileSync(WASM);

test("the Wasm was built from this checkout's source (if not: npm run build:wasm)", () => {
  const sections = WebAssembly.Module.customSections(new WebAssembly.Module(bytes), HASH_SECTION);
  expect(sections.map((section) => Buffer.from(section).toString())).toEqual([sourceHash()]);
});

test('the hash follows the source, and not its line endings', () => {
  const { folder, write, remove } = createProject();
  try {
    for (const name of ['src', 'Cargo.toml', 'Cargo.lock'])
      fs.cpSync(path.join(CRATE, name), path.join(folder, name), { recursive: true });
    const text = fs.readFileSync(path.join(folder, 'src/lib.rs'), 'utf8');
    write({ 'src/lib.rs': text.replace(/\r?\n/g, '\r\n') });
    expect(sourceHash(folder)).toBe(sourceHash());
    write({ 'src/lib.rs': `${text} ` });
    expect(sourceHash(folder)).not.toBe(sourceHash());
  } finally {
    remove();
  }
});

test('it is at most 2.5 MB', () => {
  expect(bytes.length).toBeLessThanOrEqual(2_500_000);
});

test('it holds no path of the machine that built it', () => {
  const text = bytes.toString('latin1');
  expect(text).toMatch(/crates.swc_ecma_parser-[\d.]+.src/);
  for (const folder of [ROOT, os.homedir()]) expect(text.includes(folder + path.sep)).toBe(false);
  expect(text.match(/\.cargo.{0,40}|\.rustup.{0,40}|registry.src.{0,40}/g)).toBeNull();
});

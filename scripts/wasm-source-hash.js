// The hash that ties a built Wasm file to the sources that it was built from.
const { createHash } = require('node:crypto');
const { readFileSync, readdirSync } = require('node:fs');
const path = require('node:path');

const CRATE = path.join(__dirname, '../plugin-swc');
/** The name of the Wasm custom section that holds the hash. */
const HASH_SECTION = 'tracemark-source';

function sourceHash(crate = CRATE) {
  const modules = readdirSync(path.join(crate, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.rs'))
    .map((name) => name.replaceAll(path.sep, '/'));
  const hash = createHash('sha256');
  for (const file of ['Cargo.toml', 'Cargo.lock', ...modules.sort().map((name) => `src/${name}`)]) {
    // Git may check the files out with either line ending.
    const text = readFileSync(path.join(crate, file), 'utf8').replaceAll('\r\n', '\n');
    hash.update(`${file}\0${text}\0`);
  }
  return hash.digest('hex');
}

module.exports = { CRATE, HASH_SECTION, sourceHash };

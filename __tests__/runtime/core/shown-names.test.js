const fs = require('node:fs');
const path = require('node:path');
const { transformSync } = require('esbuild');

const read = (file) => fs.readFileSync(path.join(__dirname, file), 'utf8');
const EVENTS = read('chromium-events.txt').trim().split(/\r?\n/);
const SOURCE = read('../../../runtime/core/shown-names.ts');

const compiled = { exports: {} };
new Function('module', transformSync(SOURCE, { loader: 'ts', format: 'cjs' }).code)(compiled);
const { fingerprint, shownName } = compiled.exports;

test('the runtime holds the fingerprint of each reserved name, and no other', () => {
  expect(/'(\w{100,})'/.exec(SOURCE)[1]).toBe(EVENTS.map(fingerprint).sort().join(''));
  expect(EVENTS.map(shownName)).toEqual(EVENTS.map((name) => `${name} `));
});

test('names that are nearly those stay as they are', () => {
  const near = EVENTS.flatMap((name) => [`${name}s`, `on${name}`, `<${name}>`, name.toUpperCase()]);
  expect(near.filter((name) => shownName(name) !== name)).toEqual([]);
});

const fs = require('node:fs');
const path = require('node:path');
const { transformSync } = require('esbuild');
const { COMPILERS } = require('../../support/compilers');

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

test.each(Object.keys(COMPILERS))(
  '%s leaves the list out only where it cannot be needed',
  (name) => {
    const helpers = (tags) =>
      tags.map((tag) => {
        const source = `/* @trace "${tag}" */ function f(id) {\n/* @trace "${tag}" */ g(); }`;
        return COMPILERS[name](source)
          .code.match(/(?<=_tm)\w*Site(?=\()/g)
          .join();
      });
    const needy = [...EVENTS, 'Any::UMA', 'Lay${id}'];
    expect(helpers(needy)).toEqual(needy.map(() => 'Site,Site'));
    const others = ['load', 'Layouts', 'Layou', 'Layout Paint', ' Layout'];
    expect(helpers(others)).toEqual(others.map(() => 'FixedSite,FixedSite'));
  },
);

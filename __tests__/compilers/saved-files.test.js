const { COMPILERS, evaluate } = require('../support/compilers');
const { errorLines } = require('../support/fixtures');

const CLEAN = `/**
 * Loads a user.
 * @trace "user \${id}" track=Data tooltip='the user'
 */
function load(id) {}
class Cart {
  // @trace add up
  total() {}
}
load(1); new Cart().total();
`;
const SITES = [
  { name: 'user ${id}', line: 5, column: 1, track: 'Data', tooltip: 'the user' },
  { name: 'add up', line: 8, column: 3 },
];
const BROKEN = CLEAN.replace('track=', 'trak=');

/** The change, and how many lines it adds at the top. */
const VARIANTS = {
  clean: [(text) => text],
  'a byte-order mark': [(text) => `\ufeff${text}`],
  CRLF: [(text) => text.replaceAll('\n', '\r\n')],
  'CR alone': [(text) => text.replaceAll('\n', '\r')],
  'a byte-order mark and CRLF': [(text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  tabs: [
    (text) => text.replace(/(?<=[*/e"a]) (?=[@"ta])(?!the)/g, '\t').replace(/^ {2}/gm, '\t\t'),
  ],
  'no final newline': [(text) => text.trimEnd()],
  'spaces at the ends of lines': [(text) => text.replaceAll('\n', '  \n')],
  'a shebang': [(text) => `#!/usr/bin/env node\n${text}`, 1],
  'a licence header': [
    (text) =>
      `/*! © 2026 Société 株式会社 🛒\n * See @trace in the docs. */\n'use strict';\n${text}`,
    3,
  ],
  'non-breaking spaces': [
    (text) =>
      text.replace(/ ?@trace |(?<=["a]) (?=t)|(?<=add) /g, (found) =>
        found.replaceAll(' ', '\u00a0'),
      ),
  ],
  'curly quotes': [(text) => text.replace(/"(.*)"/, '“$1”').replace(/'(.*)'/, '‘$1’')],
  'accents, CJK and emoji above': [
    (text) => `const é = '購入 🛒👩‍👩‍👧';\n${text.replace('Loads', 'Chargé 購入 🛒')}`,
    1,
  ],
};

describe.each(Object.keys(COMPILERS))('%s', (compiler) => {
  const compile = (code, options) =>
    COMPILERS[compiler](code, { filename: 'input.cjs', ...options }).code;

  function sitesOf(code, options) {
    const sites = [];
    const runtime = new Proxy(
      { site: (record) => sites.push(record), fixedSite: (record) => sites.push(record) },
      { get: (own, name) => own[name] ?? (() => {}) },
    );
    evaluate(compile(code, options).replace(/^#!.*/, ''), { require: () => runtime });
    return sites;
  }

  function errorPlaces(code) {
    try {
      return compile(code);
    } catch (error) {
      return errorLines(error.message).map((line) => line.split(': ')[0]);
    }
  }

  test.each(Object.keys(VARIANTS))(
    '%s: the same sites, and the same place for an error',
    (variant) => {
      const [change, added = 0] = VARIANTS[variant];
      expect(sitesOf(change(CLEAN))).toMatchObject(
        SITES.map((site) => ({ ...site, line: site.line + added })),
      );
      expect(errorPlaces(change(BROKEN))).toEqual([`input.cjs:${3 + added}:24`]);
    },
  );

  test('columns count UTF-16 units, and never a byte-order mark', () => {
    expect(sitesOf('\ufeff/* 🛒é購 */ /* @trace 🛒é購 */ (() => {})();')).toMatchObject([
      { name: '🛒é購', line: 1, column: 31 },
    ]);
    expect(errorPlaces('\ufeff/* @trace 🛒é購 x=1 */ () => {};')).toEqual(['input.cjs:1:16']);
  });

  test('a shebang stays first', () => {
    expect(compile(`#!/usr/bin/env node\n${CLEAN}`)).toMatch(/^#!\/usr\/bin\/env node\n/);
  });

  test.each([
    [
      '/work space/my app',
      '/work space/my app/app/(shop)/[id]/[...rest]/é 🛒.cjs',
      'app/(shop)/[id]/[...rest]/é 🛒.cjs',
    ],
    ['/repo/apps/web', '/repo/packages/ui/a.cjs', '../../packages/ui/a.cjs'],
    [
      'C:\\Users\\Ada Lovelace\\app',
      'C:\\Users\\Ada Lovelace\\app\\src\\(shop)\\a.cjs',
      'src/(shop)/a.cjs',
    ],
    ['c:/users/ada/app', 'C:\\Users\\Ada\\app\\a.cjs', 'a.cjs'],
  ])('under %s, the file %s is called %s', (root, filename, file) => {
    expect(sitesOf(CLEAN, { root, filename })).toMatchObject([{ file }, { file }]);
  });

  test.each(['app/(shop)/[id]', 'app/(shop)/**', 'app\\(shop)\\', './app/*/*/page.cjs'])(
    'the glob %s matches',
    (glob) => {
      const filename = 'app/(shop)/[id]/page.cjs';
      expect([
        sitesOf(CLEAN, { filename, include: glob }).length,
        sitesOf(CLEAN, { filename, exclude: glob }).length,
      ]).toEqual([2, 0]);
    },
  );
});

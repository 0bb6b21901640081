// One file, as guides build on one another, share a dev server, and the last test must see them all.
const { expectShown, guideAt, readGuide } = require('./guide');
const { pagesIn } = require('./markdown');

require('./guides/slow-page');
require('./guides/slow-program');
require('./guides/compare-a-change');
require('./guides/ci');
require('./guides/real-users');

test.each(pagesIn('docs/guides'))('the tests above ran every block of %s', (page) => {
  expect(guideAt(page).unused()).toEqual([]);
});

test('a block that no test takes is noticed, also in a list', () => {
  const guide = readGuide('a.md', '```sh\nfirst\n```\n\n1. Then:\n\n   ```sh\n   second\n   ```\n');
  expect(guide.take('sh', 'first')).toBe('first\n');
  expect(guide.unused()).toEqual(['second']);
});

test('shown output may differ in its times alone', () => {
  const shown = '  20  104  3.50  61% ███  load  a.js:4\n  451 ms  query ×21';
  const printed = '20  98.10  3.72  58% ██▊  load  a.js:4\n96.0 ms  query ×21';
  expectShown(shown, printed);
  for (const [from, to] of [
    ['20 ', '21 '],
    ['load', 'save'],
    [':4', ':5'],
    ['×21', '×2'],
  ])
    expect(() => expectShown(shown, printed.replace(from, to))).toThrow('The guide shows');
});

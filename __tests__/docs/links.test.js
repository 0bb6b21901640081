const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../support/project');
const { pagesIn, readPage, tokensOf } = require('./markdown');

const PAGES = ['README.md', ...pagesIn('docs')];

/** As GitHub makes them: no punctuation, and a number after a heading that repeats. */
function anchorsOf(markdown) {
  const slugs = tokensOf(markdown, 'heading').map(({ text }) =>
    text
      .replace(/\]\([^)]*\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

const linksOf = (page, markdown = readPage(page)) =>
  tokensOf(markdown, 'link', 'image')
    .filter(({ href }) => !/^[a-z]+:/.test(href))
    .map(({ href }) => {
      const [name, anchor] = decodeURI(href).split('#');
      return { href, anchor, file: name ? path.posix.join(page, '..', name) : page };
    });

const resolves = ({ file, anchor }) =>
  fs.existsSync(path.join(ROOT, file)) && (!anchor || anchorsOf(readPage(file)).includes(anchor));

const brokenLinks = (page, markdown) =>
  linksOf(page, markdown)
    .filter((link) => !resolves(link))
    .map(({ href }) => href);

test.each(PAGES)('every relative link and anchor of %s resolves', (page) => {
  expect(brokenLinks(page)).toEqual([]);
});

test('a missing page, image or anchor is found, also in a table', () => {
  const markdown = `
| [a](gone.md) | [b](limits.md#gone) | [c](limits.md#refused-by-the-build) |
| - | - | - |
| ![d](gone.png) | [e](#gone) | [f](../README.md#quick-start) |`;
  expect(brokenLinks('docs/report.md', markdown)).toEqual([
    'gone.md',
    'limits.md#gone',
    'gone.png',
    '#gone',
  ]);
});

test('the README links to every page', () => {
  const linked = linksOf('README.md').map(({ file }) => file);
  expect(pagesIn('docs').filter((page) => !linked.includes(page))).toEqual([]);
});

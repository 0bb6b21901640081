// A guide's code blocks, each of which a test must take and use.
const fs = require('node:fs');
const path = require('node:path');
const { readPage, tokensOf } = require('./markdown');

const guides = new Map();

/** The same object for every test that asks for this page. */
function guideAt(page) {
  if (!guides.has(page)) guides.set(page, readGuide(page, readPage(page)));
  return guides.get(page);
}

function readGuide(page, markdown) {
  const blocks = tokensOf(markdown, 'code');
  const unused = new Set(blocks);

  /** The block of that language which holds `text`. Of several, `place` picks one, from 0. */
  function take(lang, text = '', place) {
    const found = blocks.filter((block) => block.lang === lang && block.text.includes(text));
    const block = place === undefined && found.length > 1 ? undefined : found[place ?? 0];
    if (!block) throw new Error(`${page} has ${found.length} ${lang} blocks that hold "${text}".`);
    unused.delete(block);
    return `${block.text}\n`;
  }

  /** Each from the block whose first line is a comment with its name. */
  const files = (...names) =>
    Object.fromEntries(
      names.map((name) => {
        const lang = path.extname(name).slice(1).replace(/^mjs$/, 'js').replace('yml', 'yaml');
        return [name, take(lang, `${lang === 'yaml' ? '#' : '//'} ${name}\n`)];
      }),
    );

  return { take, files, unused: () => [...unused].map(({ text }) => text) };
}

/** Applies a `diff` block, whose first line names the file and whose parts have `@@` between. */
function patch(folder, diff, { undo = false } = {}) {
  const [, name, body] = /^--- (\S+)\n(.*)$/s.exec(diff);
  const file = path.join(folder, name);
  let text = fs.readFileSync(file, 'utf8');
  for (const part of body.split(/^@@\n/m)) {
    const without = (sign) =>
      part
        .split(/^/m)
        .filter((line) => line[0] !== sign)
        .map((line) => line.replace(/^[ +-]/, ''))
        .join('');
    const [from, to] = (undo ? ['-', '+'] : ['+', '-']).map(without);
    const pieces = text.split(from);
    if (pieces.length !== 2) throw new Error(`${name} must hold this once:\n${from}`);
    text = pieces.join(to);
  }
  fs.writeFileSync(file, text);
}

/** Times, shares and their bars differ from run to run. Counts, names and lines must not. */
const withoutTimes = (line) =>
  line
    .replace(/[\u2588-\u258f]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/[\d.]+ ms\b|[+<-]?[\d.]+%/g, '#')
    // `compare` shows the steadiest of a site's times, and `net` if the machine's speed moved.
    .replace(/^[\d.]+ [\d.]+(?: #)+ (?:self°?|total|p\d+) /, '# ')
    .replace('change net of', 'change of')
    .replace(/^(\d+)(?: [\d.]+)+ #/, '$1 #');

/** Every line that a guide shows must have been printed. Rows sorted by time may change places. */
function expectShown(shown, printed) {
  const linesOf = (text) => text.split('\n').map(withoutTimes).filter(Boolean);
  const real = linesOf(printed);
  const missing = linesOf(shown).filter((line) => !real.includes(line));
  if (missing.length)
    throw new Error(`The guide shows:\n${missing.join('\n')}\n\nIt printed:\n${printed}`);
}

module.exports = { expectShown, guideAt, patch, readGuide };

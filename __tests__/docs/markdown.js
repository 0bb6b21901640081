const fs = require('node:fs');
const path = require('node:path');
const { marked } = require('marked');
const { ROOT } = require('../support/project');

/** The pages in a folder and below it, by their paths from the project's root. */
const pagesIn = (folder) =>
  fs
    .readdirSync(path.join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name.replaceAll(path.sep, '/')}`);

const readPage = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8');

/** The tokens of these types, also inside lists, quotes and tables. */
function tokensOf(markdown, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(markdown), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

module.exports = { pagesIn, readPage, tokensOf };

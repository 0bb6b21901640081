import { readFileSync, readdirSync } from 'node:fs';
import { marked } from 'marked';

const pages = readdirSync(process.env.DOCS, { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => readFileSync(`${process.env.DOCS}/${name}`, 'utf8'));

export default () => pages.reduce((length, page) => length + marked.parse(page).length, 0);

import { readFileSync } from 'node:fs';
import { parse } from 'acorn';

const text = readFileSync(process.env.ACORN_SOURCE, 'utf8');

export default () => parse(text, { ecmaVersion: 'latest', sourceType: 'module' }).body.length;

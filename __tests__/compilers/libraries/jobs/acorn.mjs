import { readFileSync } from 'node:fs';
import { parse, tokenizer } from 'acorn';

export default function job(sample) {
  const text = readFileSync(sample, 'utf8');
  const options = { ecmaVersion: 'latest', sourceType: 'module', locations: true };
  const errors = ['let a, a', 'a ?? b || c', '/(?<n>.)(?<n>.)/', 'class A { #x; #x }'].map(
    (bad) => {
      try {
        return parse(bad, options);
      } catch (error) {
        return error.message;
      }
    },
  );
  return [parse(text, options), [...tokenizer(text, options)].length, errors];
}

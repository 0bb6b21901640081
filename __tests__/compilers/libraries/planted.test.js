// `auto: "named"` and `report({ top: 15 })` name a slow function on the first screen.
const fs = require('node:fs');
const path = require('node:path');
const { COMPILERS } = require('../../support/compilers');
const { modulesOf } = require('../../support/hosts');
const { createProject } = require('../../support/project');

/** Slow by the clock, and far slower than all else, so that a busy machine changes nothing. */
const SPIN = 'for (const end = performance.now() + 40; performance.now() < end; );';
const REPORT = "(await import('tracemark')).report({ top: 15 });";

async function firstScreen(compiler, files) {
  const project = createProject({}, ['react', 'react-dom']);
  for (const [name, source] of Object.entries(files)) {
    const { code } = COMPILERS[compiler](source, {
      filename: name,
      root: project.folder,
      auto: 'named',
    });
    project.write({ [name.replace('.jsx', '.mjs')]: code });
  }
  const { stdout, stderr } = await project.node(['main.mjs'], { env: { COLUMNS: '80' } });
  project.remove();
  expect(stderr).toBe('');
  const lines = stdout.trimEnd().split('\n');
  expect(lines.length).toBeLessThanOrEqual(24);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
  expect(lines.at(-1)).toMatch(/^… and \d\d+ more rows/);
  const rows = lines.slice(1, 16).map((line) => /(\d+)% {2}(\S+)/.exec(line));
  return rows.sort((a, b) => b[1] - a[1])[0][2];
}

describe.each(Object.keys(COMPILERS))('%s', (compiler) => {
  test('in acorn, deep under its recursive callers', async () => {
    const file = path.join(modulesOf('libraries'), 'acorn/dist/acorn.mjs');
    const acorn = fs
      .readFileSync(file, 'utf8')
      .replace(/\.readRegexp = function\(\) \{/, `$& ${SPIN}`);
    const main = `import { parse } from './acorn.mjs';
      parse('function f(a) { return [a.map((b) => { if (b) return g(/x+/.test(b), { c: 1 }); })]; }'.repeat(50), { ecmaVersion: 2024 });
      ${REPORT}`;
    expect(await firstScreen(compiler, { 'acorn.mjs': acorn, 'main.mjs': main })).toMatch(
      /\.readRegexp$/,
    );
  });

  test('in a React app of 90 components, hooks and helpers', async () => {
    const level = (n) => `
      const format${n} = (value) => { ${n === 22 ? SPIN : ''} return String(value); };
      function useRows${n}(seed) { return useMemo(() => [1, 2].map((row) => row * seed), [seed]); }
      function Panel${n}({ seed }) {
        const [open] = useState(true);
        const rows = useRows${n}(seed);
        return <section>{rows.map((row) => <p key={row}>{format${n}(row)}</p>)}{open && ${n < 29 ? `<Panel${n + 1} seed={seed} />` : 'null'}}</section>;
      }`;
    const main = `import { useMemo, useState } from 'react';
      import { renderToString } from 'react-dom/server';
      ${Array.from({ length: 30 }, (_, n) => level(n)).join('')}
      renderToString(<>{Array.from({ length: 20 }, (_, seed) => <Panel0 key={seed} seed={seed + 1} />)}</>);
      ${REPORT}`;
    expect(await firstScreen(compiler, { 'main.jsx': main })).toBe('format22');
  });
});

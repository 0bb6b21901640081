// What both compilers say of code that they leave untraced, while the build goes on.
const { createProject } = require('../support/project');

async function compile(compiler, files, options = {}) {
  const sources = Object.entries(files).filter(([name]) => !name.endsWith('.json'));
  const project = createProject({ ...files, 'files.json': JSON.stringify(sources) });
  try {
    const program = require.resolve('../support/compile-apart');
    const { stdout, stderr } = await project.node([program, compiler, JSON.stringify(options)]);
    const code = Object.fromEntries(JSON.parse(stdout || '[]').map((it, n) => [sources[n][0], it]));
    return { code, warnings: stderr.split('\n').filter(Boolean) };
  } finally {
    project.remove();
  }
}

const MISSPELT = {
  trace: [
    'tarce',
    'trcae',
    'traec',
    'rtace',
    'trac',
    'tace',
    'trce',
    'trae',
    'tracce',
    'ttrace',
    'trase',
    'Traces',
  ],
  'trace-file': ['trace-files', 'tracefile', 'trace_file', 'traceFile', 'tarce-file', 'trace-flie'],
  'trace-ignore': ['traceignore', 'trace-ingore', 'trace-ignore-next-line'],
};
const OTHERS = [
  'traceable',
  'trace-id',
  'track',
  'tracked',
  'track-file',
  'traced',
  'tracer',
  'race',
  'trace.',
  'tarce/ui',
  'type',
  'tracy',
];
const ELEMENT = 'export const a = /* @trace */ <b />;';
const manifest = (dependencies) => JSON.stringify({ dependencies });

describe.each(['babel', 'swc'])('%s', (compiler) => {
  test.each([true, false])('a near miss gets its spelling, with `enabled: %s`', async (enabled) => {
    const misses = Object.entries(MISSPELT).flatMap(([tag, words]) =>
      words.map((word) => [word, tag]),
    );
    const words = [...misses.map(([word]) => word), ...OTHERS];
    const files = Object.fromEntries(
      words.map((word, n) => [
        `${n}.js`,
        `export function f() {\n  /** @${word} name */\n  return () => {};\n}`,
      ]),
    );
    files['prose.js'] = '// see @tarce\nexport const text = "// @tarce";';
    const { code, warnings } = await compile(compiler, files, { enabled });
    expect(warnings).toEqual(
      misses.map(
        ([word, tag], n) =>
          `tracemark: ${n}.js:2:7: \`@${word}\` is not a tag, and does nothing. Did you mean \`@${tag}\`?`,
      ),
    );
    expect(Object.values(code).join()).not.toContain('tracemark');
  });

  test('an element outside React stays as it is, with one warning', async () => {
    const { code, warnings } = await compile(compiler, {
      'pragma.jsx': `/** @jsxImportSource solid-js */\n${ELEMENT}`,
      'import.jsx': `import { useState } from 'preact/hooks';\n${ELEMENT}`,
      'solid/package.json': manifest({ 'solid-js': '1' }),
      'solid/a.jsx': `\n${ELEMENT}`,
      'compat/package.json': manifest({ react: 'npm:@preact/compat' }),
      'compat/a.jsx': `import React from 'react';\n${ELEMENT}`,
      'both/package.json': manifest({ preact: '10', react: '19' }),
      'both/a.jsx': ELEMENT,
      'emotion.jsx': `/** @jsxImportSource @emotion/react */\nimport { signal } from '@preact/signals-react';\n${ELEMENT}`,
    });
    expect(warnings).toEqual(
      Object.entries({
        'pragma.jsx': 'solid-js',
        'import.jsx': 'preact',
        'solid/a.jsx': 'solid-js',
        'compat/a.jsx': 'preact',
      }).map(
        ([file, library]) =>
          `tracemark: ${file}:2:21: This element is not traced: elements need React, and this file is for ${library}. Annotate the component's function instead.`,
      ),
    );
    const traced = Object.keys(code).filter((name) => code[name].includes('tracemark/internal'));
    expect(traced).toEqual(['both/a.jsx', 'emotion.jsx']);
  });

  test('so does one whose type its own file tests', async () => {
    const { code, warnings } = await compile(compiler, {
      'tabs.jsx': `export const Tabs = ({ children }) => { return children.filter((child) => child.type === Tab); };
export const a = <Tabs>{/* @trace */}<Tab />{/* @trace */}<Panel /></Tabs>;`,
    });
    expect(warnings).toEqual([
      expect.stringMatching(/^tracemark: tabs.jsx:2:28: .* `.type === Tab`/),
    ]);
    expect(code['tabs.jsx'].match(/"<\w+>"/g)).toEqual(['"<Panel>"']);
  });
});

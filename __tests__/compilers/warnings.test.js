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
  'trace-statement': ['trace-statment', 'tracestatement'],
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
    const TESTS = [
      'child.type === Tab',
      'Tab !== child.type',
      '(({ type }) => type == Tab)(child)',
      '() => { switch (child.type) { case Tab: } }',
      "child.type === 'li'",
    ];
    const { code, warnings } = await compile(
      compiler,
      Object.fromEntries(
        TESTS.map((test, n) => [
          `${n}.jsx`,
          `export const isTab = (child) => { return ${test}; };
export const a = <Tabs>{/* @trace */}<${test.includes('li') ? 'li' : 'Tab'} />{/* @trace */}<Panel /></Tabs>;`,
        ]),
      ),
    );
    expect(warnings).toEqual(
      TESTS.map((_, n) =>
        expect.stringContaining(
          `tracemark: ${n}.jsx:2:28: This element is not traced: this file compares with`,
        ),
      ),
    );
    for (const text of Object.values(code)) expect(text.match(/"<\w+>"/g)).toEqual(['"<Panel>"']);
  });

  test('a tag with a space for its hyphen is a name, with a warning unless it is quoted', async () => {
    const tags = ['@trace ignore', '@trace:File', '@trace "ignore"', '@trace ignore errors'];
    const { code, warnings } = await compile(compiler, {
      'a.js': tags.map((tag, n) => `// ${tag}\nfunction f${n}() {}`).join('\n'),
    });
    expect(warnings).toEqual([
      expect.stringMatching(/^tracemark: a.js:1:4: .* Did you mean `@trace-ignore`\?/),
      expect.stringMatching(/^tracemark: a.js:3:4: .* Did you mean `@trace-file`\?/),
    ]);
    expect(code['a.js'].match(/name: /g)).toHaveLength(4);
  });
});

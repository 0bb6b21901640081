// Projects that name the plugin as a user does.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, createProject } = require('../support/project');
const { CACHE, WASM, failureOf } = require('../support/swc');

let project;
afterEach(() => project?.remove());

const jsc = (plugin) => ({
  target: 'es2022',
  experimental: { plugins: [[plugin, {}]], cacheRoot: CACHE },
});

test('`tracemark/swc` resolves by name, and stack traces map to the source', async () => {
  project = createProject(
    {
      'package.json': '{}',
      '.swcrc': JSON.stringify({ jsc: jsc('tracemark/swc'), sourceMaps: 'inline' }),
      'build.js': `const { code } = require('@swc/core').transformFileSync('source.js');
        require('fs').writeFileSync('built.js', code);`,
      'source.js': [
        "require('tracemark').subscribe((span) => console.log(span.name, span.file));",
        '// @trace',
        'const inner = () => null.property;',
        '// @trace',
        'async function outer() {',
        '  await 0;',
        '  return   inner();',
        '}',
        'outer().catch((error) => console.log(error.stack));',
      ].join('\n'),
    },
    ['@swc/core'],
  );
  expect(await project.node(['build.js'])).toMatchObject({ status: 0, stderr: '' });
  const { stdout } = await project.node(['--enable-source-maps', 'built.js']);
  expect(stdout).toMatch(/^inner source\.js\nouter source\.js\n/);
  expect(stdout.match(/source\.js:\d+:\d+/g)).toEqual(['source.js:3:26', 'source.js:7:12']);
});

test('@swc/jest traces a function in a `jest.mock` factory', async () => {
  const transform = { '^(?!.*dist).*\\.js$': ['@swc/jest', { jsc: jsc(WASM) }] };
  project = createProject(
    {
      'package.json': JSON.stringify({ jest: { transform, cache: false } }),
      'api.js': "export const load = () => 'real';",
      'api.test.js': `
        import { summary } from 'tracemark';
        import { load } from './api';
        jest.mock('./api', /* @trace factory */ () => ({
          // @trace
          load: () => 'mocked',
        }));
        test('mock', () => {
          expect(load()).toBe('mocked');
          expect(summary().map((row) => row.name).sort()).toEqual(['factory', 'load']);
        });`,
    },
    ['@swc/jest'],
  );
  const { status, stderr } = await project.node([require.resolve('jest/bin/jest'), '-i']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('1 passed') });
});

test('the stub and the exports name the same file', () => {
  const { main } = JSON.parse(fs.readFileSync(path.join(ROOT, 'swc/package.json'), 'utf8'));
  expect(path.join(ROOT, 'swc', main)).toBe(require.resolve('tracemark/swc'));
});

test('an error comes with a code frame, unless that would send escapes to the terminal', () => {
  expect(failureOf('// @trace\nlet a;', 'a.js', {})).toMatch(/1 \| \/\/ @trace\n +: {4}\^/);
  const message = failureOf('// @trace color=\x1b[2J\nlet a = () => {};', 'a.js', {});
  expect(message).toContain('a.js:1:17: `\ufffd[2J` is not a DevTools colour.');
  expect(message).not.toContain('\x1b[2J');
});

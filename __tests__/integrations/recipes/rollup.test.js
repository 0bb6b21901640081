const { readFileSync } = require('node:fs');
const path = require('node:path');
const { createApp, modulesOf, recipe, succeed } = require('./hosts');
const { SHOP, expectStripped, expectTraced } = require('./shop');

const FILES = { ...SHOP, ...recipe('Rollup'), 'package.json': '{ "type": "module" }' };

test('Rollup strips unless NODE_ENV is development', async () => {
  const app = createApp(FILES, ['rollup', '@babel/core']);
  await succeed(app.tool('rollup', ['-c']));
  await expectStripped(app);
  await succeed(app.tool('rollup', ['-c'], { env: { NODE_ENV: 'test' } }));
  await expectStripped(app);
  await succeed(app.tool('rollup', ['-c', '--environment', 'NODE_ENV:development']));
  await expectTraced(app);
});

test('the plugin can parse with Babel 8', async () => {
  const app = createApp(FILES, ['rollup']);
  app.link('@babel', path.join(modulesOf('babel-8'), '@babel'));
  await succeed(app.tool('rollup', ['-c', '--environment', 'NODE_ENV:development']));
  await expectTraced(app);
});

test.each(['rollup', 'vite'])('the types fit %s, with no other tool installed', async (tool) => {
  const config = `import { defineConfig } from '${tool}';
import tracemark from 'tracemark/vite';

// @ts-expect-error The options are typed.
tracemark({ auto: true });
export default defineConfig({ plugins: [tracemark({ auto: 'all' })] });
`;
  const app = createApp({ 'config.mts': config }, [tool, 'typescript']);
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--skipLibCheck', '--listFiles'];
  const listed = await succeed(app.tool('typescript', [...flags, 'config.mts']));
  const ours = listed.split('\n').filter((file) => file.includes('node_modules/tracemark/'));
  expect(ours).not.toEqual([]);
  for (const file of ours)
    expect(readFileSync(file, 'utf8')).not.toMatch(/(from |import\()['"][^.]/);
});

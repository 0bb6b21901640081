// Storybook's controls come from docgen, which must read a traced component as it was written.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { launchChromium } = require('../../support/browser');
const { freePort, openPage, until } = require('../../support/next');
const { NODE_22, createApp, edited, modulesOf, recipe, succeed } = require('./hosts');

jest.setTimeout(400_000);

const component = (name, { onFunction = '', onElement = '' }) => `type Props = {
  /** How big it is. */
  size?: number;
  tone: 'calm' | 'loud';
};

/** Shows a count. */
${onFunction}
export function ${name}({ size = 1, tone }: Props) {
  return ${onElement} <b className={tone}>{size}</b>;
}
`;
const COMPONENTS = {
  'src/Plain.tsx': component('Plain', {}),
  'src/Timed.tsx': component('Timed', { onFunction: '// @trace' }),
  'src/Marked.tsx': component('Marked', { onElement: '/* @trace */' }),
};
const NAMES = ['Plain', 'Timed', 'Marked'];

const stories = (name) => `import { ${name} } from './${name}';

export default { title: '${name}', component: ${name}, args: { tone: 'calm' } };

/** The usual look. */
export const Usual = {
  // @trace story
  render: (args) => <${name} {...args} />,
};
`;

async function readStory(browser, url, name) {
  const id = `${name.toLowerCase()}--usual`;
  const page = await openPage(browser, `${url}/iframe.html?id=${id}`);
  await page.locator('b.calm').waitFor();
  const story = await page.evaluate(async (storyId) => {
    const { argTypes, parameters } = await window.__STORYBOOK_PREVIEW__.loadStory({ storyId });
    const { description, source } = parameters.docs;
    return JSON.parse(JSON.stringify({ argTypes, description, source: source.originalSource }));
  }, id);
  return { page, ...story };
}

test.each(['react-docgen', 'react-docgen-typescript'])(
  'on Vite with %s, traced components keep their controls, and spans their lines',
  async (reactDocgen) => {
    const settings = `typescript: { reactDocgen: '${reactDocgen}' }, addons: ['@storybook/addon-docs'], framework`;
    const app = createApp(
      {
        ...edited(recipe('Storybook'), 'framework', settings),
        ...COMPONENTS,
        ...Object.fromEntries(NAMES.map((name) => [`src/${name}.stories.tsx`, stories(name)])),
        'tsconfig.json': '{ "compilerOptions": { "jsx": "react-jsx", "types": [] } }',
        // Storybook takes the folder that holds .git for the project's root.
        '.git/HEAD': '',
      },
      ['storybook', '@storybook/react-vite', '@storybook/react', '@storybook/addon-docs'].concat([
        'vite',
        'react',
        'react-dom',
        'typescript',
        '@babel/core',
      ]),
      'storybook',
    );
    const port = await freePort();
    const flags = ['--ci', '--preview-only', '--disable-telemetry', '--no-version-updates'];
    const cli = path.join(modulesOf('storybook'), 'storybook/bin/index.cjs');
    const server = spawn(NODE_22, [cli, 'dev', ...flags, '--host', '127.0.0.1', '--port', port], {
      cwd: app.folder,
      env: { ...process.env, NODE_ENV: undefined, HOME: app.folder },
      detached: true,
    });
    const exited = once(server, 'exit');
    let output = '';
    for (const stream of [server.stdout, server.stderr])
      stream.on('data', (text) => (output += text));
    const browser = await launchChromium();
    try {
      await until(() => /started/.test(output) || server.exitCode !== null);
      const url = `http://127.0.0.1:${port}`;
      const plain = await readStory(browser, url, 'Plain');
      expect(plain.argTypes).toMatchObject({
        size: { control: { type: 'number' }, description: 'How big it is.' },
        tone: { options: ['calm', 'loud'] },
      });
      expect(await plain.page.span('story')).toMatchObject({ line: 8 });
      expect(plain.description.story).toBe('The usual look.');
      expect(plain.source).toContain('render: args => <Plain {...args} />');

      for (const [name, span, line] of [
        ['Timed', 'Timed', 9],
        ['Marked', '<b>', 10],
      ]) {
        const { argTypes, page } = await readStory(browser, url, name);
        expect(argTypes).toEqual(plain.argTypes);
        expect(await page.span(span)).toMatchObject({ file: `src/${name}.tsx`, line });
      }
    } catch (error) {
      throw new Error(`${error.message}\n\n${output}`, { cause: error });
    } finally {
      await browser.close();
      if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
      await exited;
    }
  },
);

test("on webpack, Storybook's docgen loader gives traced components the same props", async () => {
  const docgen = path.join(
    modulesOf('storybook'),
    '@storybook/preset-react-webpack/dist/loaders/react-docgen-loader.js',
  );
  const app = createApp(
    {
      ...COMPONENTS,
      'src/main.js': `${NAMES.map((name) => `import { ${name} } from './${name}.tsx';`).join('\n')}
require('tracemark').subscribe(({ name, line }) => console.error(name, line));
Timed({});
console.log(JSON.stringify([${NAMES}].map(({ __docgenInfo }) => __docgenInfo?.props)));`,
      'recipe.cjs': recipe('webpack')['webpack.config.cjs'],
      'webpack.config.cjs': `const recipe = require('./recipe.cjs');
const presets = ['@babel/preset-typescript', ['@babel/preset-react', { runtime: 'automatic' }]];
// As in Storybook, whose rules come before those that webpackFinal adds.
recipe.module.rules.unshift(
  { test: /\\.tsx$/, loader: 'babel-loader', options: { presets } },
  { test: /\\.tsx$/, enforce: 'pre', loader: ${JSON.stringify(docgen)} },
);
module.exports = recipe;`,
    },
    ['webpack', 'webpack-cli', 'babel-loader', 'react', '@babel/core'].concat([
      '@babel/preset-typescript',
      '@babel/preset-react',
    ]),
  );
  await succeed(app.tool('webpack-cli', ['--mode', 'development']));
  const { stdout, stderr } = await app.node(['dist/main.js']);
  expect(stderr).toBe('Timed 9\n');
  const [plain, ...traced] = JSON.parse(stdout);
  expect(plain.size.description).toBe('How big it is.');
  expect(traced).toEqual([plain, plain]);
});

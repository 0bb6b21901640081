// For Turbopack's dev server, traced code requires the runtime, in modules that have no `require`.
const path = require('node:path');
const { modulesOf } = require('../../support/hosts');
const { spanFrom } = require('../../support/next');
const { createSmallApp, moveTracemarkIntoApp } = require('./small-app');

jest.setTimeout(400_000);

const routeOf = (from, head = '') => `import { answer } from '${from}';
  ${head}
  export const GET = async () => new Response(await answer());`;
const moduleOf = (name, head = '') => `${head}
  const ${name} = async () => await '${name}';
  export const answer = () => ${name}();`;

const FILES = {
  'package.json': '{ "private": true, "type": "module" }',
  'app/mjs/route.js': routeOf('./answer.mjs'),
  'app/mjs/answer.mjs': moduleOf('mjs'),
  'app/edge/route.js': routeOf('./answer', "export const runtime = 'edge';"),
  'app/edge/answer.ts': moduleOf('edge'),
  'app/own/route.js': routeOf('./answer.js'),
  'app/own/answer.js': moduleOf('own', "function require() { throw new Error('Not ours.') }"),
  'app/cycle/route.js': routeOf('./first.js'),
  'app/cycle/first.js':
    "export { answer } from './second.js';\nexport function cycle() { return 'cycle' }",
  'app/cycle/second.js':
    "import { cycle } from './first.js';\nconst early = cycle();\nexport const answer = () => early;",
  'app/shared/route.js': routeOf('../../../../packages/shared/index.js'),
  '../../packages/shared/index.js': moduleOf('shared'),
};

describe.each([
  ['16', undefined],
  ['15', path.dirname(modulesOf('next-15'))],
])('in an ES package under Next.js %s', (_, host) => {
  let app, server;
  beforeAll(async () => {
    app = createSmallApp({ host, options: { auto: 'all' }, files: FILES });
    moveTracemarkIntoApp(app);
    server = await app.dev('turbopack');
  });
  afterAll(async () => {
    await server?.stop();
    app.remove();
  });

  const get = async (name) => (await fetch(`${server.url}/${name}`)).text();

  test.each([
    ['an .mjs file', 'mjs'],
    ['a file with a `require` of its own', 'own'],
    ['a function that an import cycle calls before its file has run', 'cycle'],
    ['a package that cannot resolve tracemark', 'shared'],
  ])('%s is traced', async (_, name) => {
    expect(await get(name)).toBe(name);
    expect((await spanFrom(app.serverSpans, name)).file).toContain(`/${name}/`);
  });

  test('edge code runs with the helpers', async () => {
    expect(await get('edge')).toBe('edge');
    expect(app.builtFiles(/_tmHelpers\(\)\.autoSite\(\{\s*name: "edge"/)).not.toEqual([]);
  });
});

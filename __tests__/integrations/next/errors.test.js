// A user's mistake reads as it does without tracemark.
const path = require('node:path');
const { modulesOf } = require('../../support/hosts');
const { until } = require('../../support/next');
const { createSmallApp } = require('./small-app');

jest.setTimeout(400_000);

const ROUTE = 'app/(shop)/[id]/route.ts';

describe.each([
  ['16', undefined],
  ['15', path.dirname(modulesOf('next-15'))],
])('under `auto` in Next.js %s with Turbopack', (_, host) => {
  let app, server;
  beforeAll(async () => {
    app = createSmallApp({
      host,
      options: { auto: 'all' },
      files: {
        [ROUTE]: "import { fail } from './[é] b';\nexport const GET = () => fail();",
        'app/(shop)/[id]/[é] b.ts': "export function fail() {\n  throw new Error('Sold out');\n}",
      },
    });
    server = await app.dev('turbopack');
  });
  afterAll(async () => {
    await server?.stop();
    app.remove();
  });

  async function requestUntilPrinted(pattern) {
    await until(
      async () => (await (await fetch(`${server.url}/1`)).text(), pattern.test(server.output)),
      () => `${pattern} in:\n${server.output}`,
      30_000,
    );
  }

  test('a stack trace has the file, line and column', async () => {
    await requestUntilPrinted(/Sold out[^]*GET \/1 500/);
    const places = server.output.match(/(?<=at (?:fail|GET) \()\S.*(?=\))/g).slice(0, 2);
    expect(places.map(decodeURI)).toEqual([
      expect.stringMatching(/^(apps\/web\/)?app\/\(shop\)\/\[id\]\/\[é\] b\.ts:2:9$/),
      expect.stringMatching(/^(apps\/web\/)?app\/\(shop\)\/\[id\]\/route\.ts:2:\d+$/),
    ]);
  });

  test('Next.js itself reports a syntax error, and recovers', async () => {
    app.edit(ROUTE, 'fail();', 'fail(;');
    await requestUntilPrinted(/route\.ts:2:31\n.*(Parsing ecmascript|Expression expected)/);
    expect(server.output).toContain(`tracemark: ${ROUTE}:2:31: This does not parse`);
    expect(server.output).not.toMatch(/Error evaluating|loader\.js/);
    app.edit(ROUTE, 'fail(;', 'new Response();');
    await requestUntilPrinted(/GET \/1 200[^]*ms {2}GET|ms {2}GET[^]*GET \/1 200/);
  });
});

// Servers on node:http, with one call on each side.
const path = require('node:path');
const esbuild = require('esbuild');
const { launchChromium } = require('../../support/browser');
const { modulesOf } = require('../../support/hosts');
const { ROOT } = require('../../support/project');
const { startProgram } = require('../../runtime/server/harness');
const { checkCrowd, openTab, serverEntries, serverEntry, serverNames } = require('./timeline');

jest.setTimeout(200_000);

const CLIENT = esbuild.buildSync({
  stdin: {
    contents: `import { showServerSpans } from './dist/esm/runtime/client.js';
      Object.assign(globalThis, { showServerSpans, stop: showServerSpans() });`,
    resolveDir: ROOT,
  },
  bundle: true,
  logLevel: 'error',
  write: false,
}).outputFiles[0].text;

const SHARED = `
  traceRequests({ browser: true });
  const html = '<script>' + require('node:fs').readFileSync('client.js') + '</script>';
  const page = () => measure('page', () => html);
  const work = (name) => measure('work ' + name, async () => {
    const began = performance.timeOrigin + performance.now();
    await sleep(5);
    return began;
  });`;

const PROGRAMS = {
  Express: `
    const express = require('express');
    const api = express.Router()
      .get('/:name', async (request, response) => response.json(await work(request.params.name)))
      .post('/', async (request, response) => response.status(201).json(await work(request.body.name)));
    serve(express().use(require('compression')({ threshold: 0 }), express.json()).use('/api', api)
      .get('/', (request, response) => response.send(page())));`,
  Fastify: `
    const app = require('fastify')()
      .get('/', (request, reply) => reply.type('text/html').send(page()))
      .get('/api/:name', (request) => work(request.params.name))
      .post('/api', (request, reply) => (reply.code(201), work(request.body.name)));
    app.listen({ host: '127.0.0.1', port: 0 }).then(() => announce(app.server));`,
  NestJS: `
    const { Body, Controller, Get, Module, Param, Post } = require('@nestjs/common');
    class Shop {
      home() { return page(); }
      read(name) { return work(name); }
      write(name) { return work(name); }
    }
    const routes = { home: [Get()], read: [Get('api/:name'), Param('name')], write: [Post('api'), Body('name')] };
    for (const [key, [route, parameter]] of Object.entries(routes)) {
      parameter?.(Shop.prototype, key, 0);
      route(Shop.prototype, key, Object.getOwnPropertyDescriptor(Shop.prototype, key));
    }
    Controller()(Shop);
    class App {}
    Module({ controllers: [Shop] })(App);
    require('@nestjs/core').NestFactory.create(App, { logger: false })
      .then((app) => app.listen(0, '127.0.0.1')).then(announce);`,
};

const start = (source, host, names = []) =>
  startProgram(SHARED + source, {
    files: { 'client.js': CLIENT },
    links: Object.fromEntries(names.map((name) => [name, path.join(modulesOf(host), name)])),
  });

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

async function visit(url) {
  const page = await openTab(browser);
  await page.goto(url);
  await serverEntry(page, 'page');
  return page;
}

test.each([
  ['Express', 'servers', ['express', 'compression']],
  ['Fastify', 'servers', ['fastify']],
  ['NestJS', 'nest', ['@nestjs']],
])('%s', async (name, host, packages) => {
  const program = await start(PROGRAMS[name], host, packages);
  const tabs = [await visit(program.url), await visit(program.url)];
  await tabs[0].evaluate(async () => {
    const body = JSON.stringify({ name: 'posted', padding: 'x'.repeat(90_000) });
    const headers = { 'content-type': 'application/json' };
    await (await fetch('/api?a=1', { method: 'POST', headers, body })).text();
  });
  await serverEntry(tabs[0], 'work posted');
  expect(await program.tree('POST /api')).toEqual(['POST /api 201 T', '  T  work posted']);
  await checkCrowd(tabs, '/api');
  expect([program.errors, ...tabs.flatMap(({ problems }) => problems)]).toEqual(['']);
});

describe('a page', () => {
  let program;
  beforeAll(async () => {
    program = await start(`
      let held;
      serve(async (request, response) => {
        const [, route, name] = request.url.split('/');
        response.setHeader('content-type', 'text/html');
        if (route === 'stream') return (held = response).write(page());
        if (route === 'end') held.end();
        if (route === 'cached') response.setHeader('cache-control', 'max-age=600');
        if (route === 'fails') await measure('fails', () => Promise.reject()).catch(() => (response.statusCode = 500));
        if (route === 'skew') { const real = Date.now; Date.now = () => real() + 3600000; }
        response.end(name ? String(await work(name)) : route ? '' : page());
      });`);
  });
  const get = (page, url) => page.evaluate(async (url) => (await fetch(url)).text(), url);

  test('gets the spans of a document that is still streaming, once each', async () => {
    const page = await openTab(browser);
    await page.goto(`${program.url}/stream`, { waitUntil: 'commit' });
    await serverEntry(page, 'page');
    await fetch(`${program.url}/end`);
    await serverEntry(page, 'GET /stream');
    expect((await serverNames(page)).sort()).toEqual(['GET /stream', 'page']);
  });

  test('draws nothing twice: for a second call, a new start or a cached response', async () => {
    const page = await visit(program.url);
    await page.evaluate('stop = [stop, showServerSpans()]');
    await get(page, '/cached/once');
    await serverEntry(page, 'GET /cached/once');
    await get(page, '/cached/once');
    await page.evaluate('stop.forEach((each) => each())');
    await get(page, '/api/while-stopped');
    expect(await serverNames(page)).not.toContain('work while-stopped');
    await page.evaluate('void showServerSpans()');
    await serverEntry(page, 'work while-stopped');
    expect((await serverNames(page)).filter((name) => /^(page|work once)$/.test(name))).toEqual([
      'page',
      'work once',
    ]);
  });

  test('gets the spans of a response whose body it never reads, and failures in red', async () => {
    const page = await visit(program.url);
    await page.evaluate(() => void fetch('/fails'));
    await serverEntry(page, 'GET /fails');
    const red = (await serverEntries(page)).filter(({ color }) => color === 'error');
    expect(red.map(({ name }) => name)).toEqual(['GET /fails', 'fails']);
  });

  test("places spans inside their request when the server's wall clock is an hour off", async () => {
    const page = await visit(program.url);
    const before = await page.evaluate(() => performance.timeOrigin + performance.now());
    await get(page, '/skew/late');
    const after = await page.evaluate(() => performance.timeOrigin + performance.now());
    const { began, duration } = await serverEntry(page, 'work late');
    expect(began).toBeGreaterThan(before);
    expect(began + duration).toBeLessThan(after);
  });
});

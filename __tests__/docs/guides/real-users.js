const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { edited } = require('../../integrations/recipes/hosts');
const { launchChromium } = require('../../support/browser');
const { freePort, until } = require('../../support/next');
const { expectShown, guideAt } = require('../guide');
const { createReaderProject, linkCommand, startShell } = require('../reader');

const guide = guideAt('docs/guides/real-users.md');
const PAGE = '<input /><output></output><script type="module" src="/src/main.js"></script>';

describe('watch real users', () => {
  let project, collector, collectorUrl, site, browser;

  beforeAll(async () => {
    const port = await freePort();
    collectorUrl = `http://127.0.0.1:${port}`;
    project = createReaderProject(
      {
        'index.html': PAGE,
        ...guide.files('vite.config.mjs', 'src/search.js', 'percentiles.mjs'),
        ...edited(guide.files('src/main.js'), 'https://spans.example.com', collectorUrl),
        ...edited(guide.files('collector.mjs'), '8080', port),
      },
      ['vite', '@babel/core'],
    );
    linkCommand(project.folder, 'vite', 'vite/bin/vite.js');
    await project.shell(guide.take('sh', 'vite build'));
    collector = startShell(project.folder, guide.take('sh', 'collector.mjs'));
    await collector.printed(/Collecting/);
    site = http.createServer(({ url }, response) => {
      const isScript = url.endsWith('.js');
      response.setHeader('Content-Type', isScript ? 'text/javascript' : 'text/html');
      response.end(project.read(`dist${isScript ? url : '/index.html'}`));
    });
    await once(site.listen(0, '127.0.0.1'), 'listening');
    browser = await launchChromium();
  });

  afterAll(async () => {
    await browser?.close();
    site?.close();
    collector?.signalGroup('SIGTERM');
    await collector?.ended;
  });

  async function visit(draw) {
    const page = await browser.newPage();
    await page.addInitScript(`Math.random = () => ${draw};`);
    await page.goto(`http://127.0.0.1:${site.address().port}`);
    await page.locator('input').pressSequentially('coffee');
    expect(await page.textContent('output')).toBe('Coffee');
    await page.reload();
  }

  const post = async (body) => (await fetch(collectorUrl, { method: 'POST', body })).status;

  test('the kept site of a watched visit arrives, and is counted once', async () => {
    await visit(0.5);
    await visit(0.05);
    const file = path.join(project.folder, 'batches.jsonl');
    const stored = () => (fs.existsSync(file) ? project.read('batches.jsonl') : '');
    await until(() => stored().match(/"name":"search"/g)?.length >= 6);
    expect(await post(stored().split('\n')[0])).toBe(204);

    const printed = await project.shell(guide.take('sh', 'percentiles.mjs'));
    expectShown(guide.take('text'), printed);
    expect(printed.trim().split('\n')).toHaveLength(1);
  });

  test('the collector refuses what is no batch', async () => {
    const bodies = ['{', 'null', '{}', '{"spans":[{}]}', '{"spans":[]}'.padEnd(60_001)];
    for (const body of bodies) expect(await post(body)).toBe(400);
  });
});

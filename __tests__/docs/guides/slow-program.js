const { rowOf } = require('../../cli/command');
const { expectShown, guideAt, patch } = require('../guide');
const { createReaderProject, startShell } = require('../reader');

const guide = guideAt('docs/guides/slow-program.md');

describe('why is this Node program slow', () => {
  let project;
  beforeAll(() => (project = createReaderProject(guide.files('invoices.mjs'))));

  test('the table names the function, and the saved file its caller', async () => {
    const table = await project.shell(guide.take('sh', '--auto invoices.mjs'));
    expectShown(guide.take('text', 'fetchRate', 0), table);
    const { summary } = JSON.parse(project.read('tracemark.json')).metadata;
    const busyShare = (name) =>
      summary.filter((row) => row.name === name).map((row) => row.busy / row.total)[0];
    expect(busyShare('renderInvoice')).toBeGreaterThan(0.9);
    expect(busyShare('fetchRate')).toBeLessThan(0.5);

    const tree = await project.shell(guide.take('sh', '--tree'));
    expectShown(guide.take('text', 'fetchRate', 1), tree);
  });

  test('comments on statements name the line', async () => {
    patch(project.folder, guide.take('diff'));
    const table = await project.shell(guide.take('sh', 'run invoices.mjs'));
    expectShown(guide.take('text', 'format'), table);
    const { summary } = JSON.parse(project.read('tracemark.json')).metadata;
    expect(summary.map(({ name }) => name)).toEqual(['format', 'sort']);
  });

  test('a server under `npm start` lists its routes after Ctrl-C', async () => {
    project.write({
      'package.json': '{ "scripts": { "start": "node server.js" } }',
      'server.js': `function greet(request, response) { response.end('Hello'); }
        const server = require('node:http').createServer(greet);
        server.listen(0, '127.0.0.1', () => console.log('port', server.address().port));`,
    });
    const started = startShell(project.folder, guide.take('sh', 'npm start'));
    try {
      const [, port] = await started.printed(/port (\d+)\n/);
      expect(await (await fetch(`http://127.0.0.1:${port}/users/7`)).text()).toBe('Hello');
    } finally {
      started.signalGroup('SIGINT');
    }
    const { stderr } = await started.ended;
    expect(stderr).toMatch(rowOf(1, 'greet'));
    expect(stderr).toMatch(rowOf(1, 'GET /users/:id'));
  });
});

// Our jest configuration, over small test files of its own.
const config = require('../../jest.config');
const { ROOT, createProject } = require('../support/project');

const support = (name) => `require(${JSON.stringify(require.resolve(`../support/${name}`))})`;

async function runJest(code, env) {
  const project = createProject({ 'a.test.js': code });
  const roots = [project.folder];
  project.write({ 'jest.config.json': JSON.stringify({ ...config, rootDir: ROOT, roots }) });
  const jest = require.resolve('jest/bin/jest');
  const settings = { env: { CI: '', FORCE_COLOR: '0', ...env } };
  return project.node([jest, '-i', '-c', 'jest.config.json'], settings).finally(project.remove);
}

// With no PATH and a platform that has no usual places, no Firefox can be found.
const WITHOUT_FIREFOX = `
  Object.defineProperty(process, 'platform', { value: 'linux' });
  Object.assign(process.env, { PATH: '', FIREFOX: '' });
  ${support('browser')}.testInFirefox('it draws', () => {});`;

test('without Firefox the run passes, and ends with what was not run and how to get it', async () => {
  const { status, stderr } = await runJest(WITHOUT_FIREFOX);
  expect(stderr).toMatch(/Not run:\n {2}it draws .*\n.*apt install firefox-esr.*\n.*FIREFOX.*\n$/);
  expect(status).toBe(0);
});

test.each([
  ['a missing Firefox', WITHOUT_FIREFOX, 'No firefox-esr or firefox on PATH'],
  ['a skipped test', "test.skip('later', () => {});", 'In CI, no test may be skipped.'],
])('in CI, %s fails the run', async (_, code, message) => {
  const stderr = expect.stringContaining(message);
  expect(await runJest(code, { CI: 'true' })).toMatchObject({ status: 1, stderr });
});

test('setting up does not count against a time-out, and all else does', async () => {
  const { stderr } = await runJest(`
    const { setTimeout: sleep } = require('node:timers/promises');
    const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);
    test('installs', async () => {
      ${support('make-once')}.makeOnce(__dirname + '/stamp', '1', block);
      await sleep(10);
    }, 2000);
    test('hangs', () => new Promise(() => {}), 10);
    test('has real timers', () => expect(setTimeout(() => {}).hasRef()).toBe(true));`);
  expect(stderr).toMatch(/● hangs\s+thrown: "Exceeded timeout of 10 ms/);
  expect(stderr).toMatch(/1 failed, 2 passed/);
});

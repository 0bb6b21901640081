// What the loader leaves out to save time must not show in what it gives.
const path = require('node:path');
const loader = require('tracemark/loader');
const { loadFixtures } = require('../support/fixtures');
const { createProject } = require('../support/project');

const project = createProject({ 'idle.js': 'module.exports = () => ({ visitor: {} });' });
afterAll(() => project.remove());
afterEach(() => jest.restoreAllMocks());

function load(name, source, options) {
  let result;
  const context = {
    getOptions: () => options,
    resourcePath: path.join(project.folder, name),
    rootContext: project.folder,
    callback: (error, code, map) => (result = { error: error?.message, code, map }),
  };
  loader.call(context, source);
  return result;
}

test.each([true, false])(
  'with `enabled: %s`, a fixture comes out as beside another plugin',
  (enabled) => {
    jest.spyOn(console, 'warn').mockImplementation(() => {});
    const nextReactCompiler = { plugin: path.join(project.folder, 'idle.js'), options: {} };
    for (const { name, input, sources, options } of loadFixtures()) {
      const [alone, beside] = [{}, { nextReactCompiler }].map((more) =>
        load(`${name}/${input}`, sources[input], { ...options, enabled, ...more }),
      );
      expect([name, alone]).toEqual([name, beside]);
    }
  },
);

test('a file is compiled once for each text that it has', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const text = (name) => `// @tarce\n// @trace\nexport function ${name}() {}`;
  const first = load('a.js', text('first'), {});
  first.map.sources[0] = 'changed by a later loader';
  const again = load('a.js', text('first'), {});
  expect(warn).toHaveBeenCalledTimes(1);
  expect(again.code).toBe(first.code);
  expect(again.map.sources).toEqual([path.join(project.folder, 'a.js')]);
  expect(load('a.js', text('second'), {}).code).toContain('name: "second"');
});

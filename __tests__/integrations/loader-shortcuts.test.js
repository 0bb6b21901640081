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
      const [alone, direct, beside] = [{}, { nextDirect: true }, { nextReactCompiler }].map(
        (more) => load(`${name}/${input}`, sources[input], { ...options, enabled, ...more }),
      );
      expect([name, alone, direct]).toEqual([name, beside, beside]);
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

test('the direct way leaves to Babel only errors and files that may be scripts', async () => {
  const MODULE = '// @trace\nexport function a() {}';
  const files = {
    'module.ts': MODULE,
    'misspelt.js': `// @tarce\n${MODULE}`,
    'script.js': '// @trace\nfunction a() {}\nmodule.exports = a;',
    'wrong.js': `// @tarce\n${MODULE}\n// @trace\nlet b;`,
    'broken.js': `${MODULE} let b = ;`,
  };
  const app = createProject({
    'node_modules/@babel/core/index.js': `const babel = require(${JSON.stringify(require.resolve('@babel/core'))});
      exports.version = babel.version;
      exports.transformSync = (code, options) => (console.log(options.filename), babel.transformSync(code, options));`,
    'main.js': `for (const [name, code] of Object.entries(${JSON.stringify(files)})) {
        const context = { getOptions: () => ({ nextDirect: true }), resourcePath: name, callback() {} };
        require('tracemark/loader').call(context, code);
        if (name === 'module.ts') console.log(Error.stackTraceLimit);
      }`,
  });
  const { stdout, stderr } = await app.node(['main.js']);
  app.remove();
  expect(stdout).toBe('10\nscript.js\nwrong.js\nbroken.js\n');
  expect(stderr.match(/\w+\.js(?=:1:4: `@tarce`)/g)).toEqual(['misspelt.js', 'wrong.js']);
});

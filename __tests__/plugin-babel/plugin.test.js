const path = require('node:path');
const babel = require('@babel/core');
const tracemark = require('tracemark/babel');
const { ROOT, createProject } = require('../support/project');

const SOURCE = '// @trace\nexport function f() {}';
const transform = (options, code = SOURCE) =>
  babel.transformSync(code, {
    configFile: false,
    highlightCode: false,
    plugins: [tracemark],
    ...options,
  }).code;
const isTraced = (options) => transform(options).includes('tracemark/internal');

test.each([
  ['development', undefined, true],
  ['test', undefined, true],
  ['production', undefined, false],
  ['production', true, true],
  ['development', false, false],
])('in %s, with enabled: %s, tracing is %s', (envName, enabled, expected) => {
  expect(isTraced({ envName, plugins: [[tracemark, { enabled }]] })).toBe(expected);
});

test.each([
  [{ enable: true }, 'Unknown plugin option `enable`. Did you mean `enabled`?'],
  [{ enabled: 'false' }, '`enabled` must be true or false.'],
  [{ auto: true }, '`auto` must be "off", "components", "named" or "all".'],
  [{ include: /src/ }, '`include` must be a glob or an array of globs, with no leading `!`.'],
  [
    { include: ['src', '!a.js'] },
    '`include` must be a glob or an array of globs, with no leading `!`.',
  ],
  [{ exclude: [''] }, '`exclude` must be a glob or an array of globs, with no leading `!`.'],
])('the options %p are refused, with the list of valid ones', (options, message) => {
  expect(() => transform({ plugins: [[tracemark, options]] })).toThrow(
    `${message} The options are enabled, auto, throttle, defaults, include, exclude, root.`,
  );
});

test('listed in a config and again in a preset, it traces once', () => {
  const code = transform({ presets: [{ plugins: [[tracemark, {}, 'again']] }] });
  expect(code).toBe(transform());
});

test('it never traces the runtime of a linked checkout', () => {
  const filename = path.join(ROOT, 'dist/cjs/runtime/internal.js');
  const { code } = babel.transformFileSync(filename, {
    configFile: false,
    plugins: [[tracemark, { auto: 'all' }]],
  });
  expect(code).not.toContain('_tmEnter');
});

test('a tree with annotations and no source text is refused', () => {
  const ast = babel.parseSync(SOURCE, { configFile: false });
  const options = { configFile: false, plugins: [tracemark] };
  expect(() => babel.transformFromAstSync(ast, undefined, options)).toThrow(
    'needs the source text',
  );
  expect(babel.transformFromAstSync(ast, SOURCE, options).code).toBe(transform());
});

test('it takes parentheses as nodes too', () => {
  const code = '// @trace\nconst f = ((() => 1)); g(/* @trace */ ((function h() {})));';
  const names = transform({ parserOpts: { createParenthesizedExpressions: true } }, code).match(
    /name: .*/g,
  );
  expect(names).toEqual(['name: "f",', 'name: "h",']);
});

describe('errors', () => {
  const messageOf = (code) => {
    try {
      return transform({ filename: 'src/cart.js' }, code);
    } catch (error) {
      return error.message;
    }
  };

  test('come all at once, each with a code frame', () => {
    const message = messageOf('// @trace colr=red\nfunction a() {}\n\n\n\n// @trace\nlet b;');
    expect(message).toContain('tracemark found 2 errors.');
    expect(message).toContain('src/cart.js:1:11: Unknown option `colr`. Did you mean `color`?');
    expect(message).toContain('> 1 | // @trace colr=red\n    |           ^\n');
    expect(message).toContain('> 6 | // @trace\n    |    ^\n');
  });

  test('pass no terminal escape on', () => {
    const message = messageOf('// @trace color=\u001b[2J\nfunction a() {}');
    expect(message).toContain('\ufffd[2J');
    expect(message).not.toContain('\u001b');
  });

  test('are all listed, even by the thousand', () => {
    expect(
      messageOf('// @trace\n;\n'.repeat(2000)).match(/runs nothing that can be timed/g),
    ).toHaveLength(2000);
  });
});

test('the name tracemark/babel resolves from a config file', async () => {
  const project = createProject(
    { 'babel.config.json': '{ "plugins": ["tracemark/babel"] }', 'a.js': SOURCE },
    ['@babel/core'],
  );
  const { stdout } = await project.node([
    '-p',
    `require('@babel/core').transformFileSync('a.js').code`,
  ]);
  project.remove();
  expect(stdout).toContain('file: "a.js"');
});

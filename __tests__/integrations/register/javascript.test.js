// Programs that Node runs alone. None of them can resolve tracemark.
const { IMPORT, NODES, PRINT_ROWS, REQUIRE, createProgram, printed } = require('./programs');

const THREAD = `
  const { summary } = require('tracemark');
  const { add } = require('./add.cjs');
  import('./odd name%23%25/double.mjs').then(({ double }) => {
    add(double(1), 1);
    ${PRINT_ROWS};
  });`;
const THREAD_ROWS = ['add add.cjs:2 x1', 'double odd name#%/double.mjs:3 x1'];

const program = createProgram({
  'add.cjs': `// @trace
    function add(a, b) { return a + b; }
    exports.add = add;
    exports.source = require('fs').readFileSync(__filename, 'utf8');
    exports.hasWholeRequire = !!require.cache && !!require.extensions;`,
  'odd name#%/double.mjs':
    '\ufeff#!/usr/bin/env node\r\n// @trace\r\nexport const double = (n) => n * 2;\r\n',
  'alone.mjs': `
    import { readFile } from 'node:fs/promises';
    import { double } from './odd name%23%25/double.mjs';
    double(1);
    const own = await readFile(new URL('./nested.mjs', import.meta.url));
    console.log(own.toString().split('\\n')[0], performance.getEntriesByType('measure')[0].name);`,
  'data.json': '{ "note": "// @trace" }',
  'main.mjs': `
    import { summary } from 'tracemark';
    import { add, source, hasWholeRequire } from './add.cjs';
    import { double } from './odd name%23%25/double.mjs?query';
    import { createRequire } from 'node:module';
    console.log(add(double(2), 1), source.startsWith('// @trace'), hasWholeRequire);
    console.log(createRequire(import.meta.url)('./data.json').note, Error.stackTraceLimit);
    ${PRINT_ROWS};`,
  'thread.cjs': THREAD,
  'bin/family': `#!/usr/bin/env node
    // @trace
    function start() {
      require('child_process').execFileSync(process.execPath, ['thread.cjs'], { stdio: 'inherit' });
      new (require('worker_threads').Worker)('./thread.cjs');
    }
    const { summary } = require('tracemark');
    require.main === module && start();
    process.on('exit', () => ${PRINT_ROWS});`,
  'fails.mjs': `import { fail } from './fails.cjs';
    /**
     * @trace
     */
    async function outer() {
      await null; // A comment.
      /* Another,
         on two lines. */
      return [1].map(() =>
        fail(),
      );
    }
    await outer();`,
  'fails.cjs': `'use strict';

    // @trace
    exports.fail = function fail() {

      throw new Error('no');
    };`,
  'requires.cjs': `
    const { summary } = require('tracemark');
    require('./required.mjs').twice();
    ${PRINT_ROWS};`,
  'required.mjs': `import { once } from './nested.mjs';
    // @trace
    export function twice() { once(); once(); }`,
  'nested.mjs': '// @trace\nexport function once() {}',
  'order.cjs': `
    // @trace
    function main() {
      Promise.resolve().then(() => console.log('promise'));
      process.nextTick(() => console.log('tick'));
    }
    main();`,
});

describe.each(NODES)('on %s', (_, node) => {
  test('ES modules and CommonJS are traced in production too, and behave as before', async () => {
    const env = { NODE_ENV: 'production' };
    expect(await program.start([...IMPORT, 'main.mjs'], { node, env })).toEqual(
      printed('5 true true', '// @trace 10', ...THREAD_ROWS),
    );
  });

  test('a program that never names tracemark is traced, and reads its files as they are', async () => {
    expect(await program.start([...IMPORT, 'alone.mjs'], { node })).toEqual(
      printed('// @trace double'),
    );
  });

  test.each([
    ['--import', IMPORT],
    ['--require', REQUIRE],
  ])('%s in NODE_OPTIONS reaches children and workers', async (_, [flag, target]) => {
    const env = { NODE_OPTIONS: `${flag} ${JSON.stringify(target)}` };
    expect(await program.start(['bin/family'], { node, env })).toEqual(
      printed(...THREAD_ROWS, ...THREAD_ROWS, 'start bin/family:3 x1'),
    );
  });

  test('a stack has the same lines, and with source maps the same columns', async () => {
    const places = async (flags, pattern) => {
      const { stderr } = await program.start([...flags, 'fails.mjs'], { node });
      const frames = stderr.split('\n').filter((line) => /^ +at /.test(line));
      return frames.flatMap((frame) => frame.match(pattern) ?? []);
    };
    const plain = await places([], /fails\.\w+:\d+:\d+/);
    expect(plain).toHaveLength(4);
    expect(await places(IMPORT, /fails\.\w+:\d+/)).toEqual(
      plain.map((place) => place.replace(/:\d+$/, '')),
    );
    expect(await places([...IMPORT, '--enable-source-maps'], /fails\.\w+:\d+:\d+/)).toEqual(plain);
  });

  test('what a required ES module imports is traced, or the user is told', async () => {
    const result = await program.start([...IMPORT, 'requires.cjs'], { node });
    const isOld = node === process.execPath && process.version.startsWith('v20.');
    expect(result).toEqual(
      isOld
        ? {
            ...printed('twice required.mjs:3 x1'),
            stderr: expect.stringMatching(
              /^tracemark: nested\.mjs runs untraced: .*import\(\).*\n$/,
            ),
          }
        : printed('once nested.mjs:2 x2', 'twice required.mjs:3 x1'),
    );
  });

  test('ticks and promises of a CommonJS entry keep their order', async () => {
    expect(await program.start([...REQUIRE, 'order.cjs'], { node })).toEqual(
      printed('tick', 'promise'),
    );
  });
});

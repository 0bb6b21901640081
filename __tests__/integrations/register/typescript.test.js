// TypeScript by tsx, by ts-node, by Node's own type stripping and by ours.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { IMPORT, NODES, PRINT_ROWS, ROOT, createProgram, printed } = require('./programs');

function flagsFor(entry, { folder }) {
  const url = pathToFileURL(path.join(ROOT, 'dist/esm/integrations/register/typescript.js'));
  const script = `import(process.argv[1]).then((built) => console.log(JSON.stringify(built.typeScriptFlags(...process.argv.slice(2)))))`;
  return JSON.parse(execFileSync(process.execPath, ['-e', script, url.href, entry, folder]));
}

const RUNTIME_URL = pathToFileURL(path.join(ROOT, 'dist/esm/runtime/index.js')).href;

/** Uses what Node's type stripping refuses. */
const app = (type) => ({
  'package.json': JSON.stringify({ type }),
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      removeComments: true,
      target: 'es2022',
      module: type === 'module' ? 'esnext' : 'commonjs',
      moduleResolution: 'node',
      lib: ['es2020'],
      types: [],
    },
  }),
  'app.ts': `// @ts-ignore
    import { summary } from ${JSON.stringify(type === 'module' ? RUNTIME_URL : 'tracemark')};
    import { Cart, Item, Size } from './cart${type === 'module' ? '.js' : ''}';
    declare const console: { log(text: unknown): void };
    // @trace
    async function main(items: Item[]) {
      const cart = new Cart(items);
      console.log(await cart.total());
      console.log(cart.place());
    }
    main([{ size: Size.Large }]).then(() => ${PRINT_ROWS.replace('(row)', '(row: any)')});`,
  'cart.ts': `export const enum Size { Small, Large = 5 }
    export interface Item {
      size: Size;
    }
    // @trace
    export class Cart {
      constructor(private items: Item[]) {}
      async total() {
        return this.items.reduce((sum, item) => sum + item.size, 0);
      }

      place() {
        return /cart\\.ts:\\d+/.exec(new Error().stack!)![0];
      }
    }`,
});
const APP_OUTPUT = printed(
  '5',
  'cart.ts:13',
  'Cart.place cart.ts:12 x1',
  'Cart.total cart.ts:8 x1',
  'main app.ts:6 x1',
  'new Cart cart.ts:7 x1',
);

const both = (packages) => ({
  commonjs: createProgram(app('commonjs'), packages),
  module: createProgram(app('module'), packages),
});
const RUNNERS = { tsx: both(['tsx']), 'ts-node': both(['ts-node', 'typescript']), ours: both([]) };
const CASES = Object.entries(RUNNERS).flatMap(([runner, programs]) =>
  Object.entries(programs).map(([type, program]) => [
    runner,
    type,
    program,
    flagsFor('app.ts', program),
  ]),
);
const IN_ENVIRONMENT = { NODE_OPTIONS: IMPORT.join(' ') };

const erasable = createProgram({
  'app.ts': `import { summary } from 'tracemark';
    import { half, type Count } from './half.mts';
    import legacy from './legacy.cts';
    // @trace
    function main(count: Count): number { return half(legacy.next(count)); }
    console.log(main(3), main.length, half.toString().includes('(n        )'));
    ${PRINT_ROWS};`,
  'half.mts': `export type Count = number;
    export const half = (n: number) => n / 2;`,
  'legacy.cts': `import type { Count } from './half.mts';
    // @trace
    function next(n: Count) { return n + 1; }
    module.exports = { next };`,
  'package.json': '{ "type": "module" }',
});
const ERASABLE_ROWS = ['main app.ts:5 x1', 'next legacy.cts:3 x1'];

const written = createProgram({
  'tsconfig.json': `{
    // As tsc would compile it.
    "compilerOptions": { "experimentalDecorators": true, "module": "commonjs", "paths": { "@/*": ["./lib/*"] } },
  }`,
  'app.ts': `import { summary, trace } from 'tracemark';
    import fs = require('fs');
    import { two } from './lib';
    import { two as same } from '@/index';
    namespace Numbers { export const one = 1; }
    const log = (_: object, key: string) => console.log(key);
    class Sum {
      @log label!: string;
      @trace add(n: number) { return n + Numbers.one; }
    }
    console.log(new Sum().add(two + same), fs.existsSync(__filename), require.main === require.cache[__filename]);
    ${PRINT_ROWS};`,
  'lib/index.ts': 'export const two: number = 2;',
  'injected.ts': 'class A { constructor(@inject b: B) {} }',
});

test('with no runner, what needs TypeScript itself is refused with the way out', async () => {
  const { status, stderr } = await written.start([...flagsFor('app.ts', written), 'injected.ts']);
  expect(status).toBe(1);
  expect(stderr).toMatch(/injected\.ts: .*parameter decorators.*npm install --save-dev ts-node/);
});

describe.each(NODES)('on %s', (_, node) => {
  test('with no runner, tsconfig.json gives the module format, decorators and paths', async () => {
    const args = [...IMPORT, ...flagsFor('app.ts', written), 'app.ts'];
    expect(await written.start(args, { node })).toEqual(
      printed('label', '5 true true', 'Sum.add app.ts:9 x1'),
    );
  });

  test.each(CASES)('the flags for %s run a %s package', async (runner, type, program, flags) => {
    // ts-node's loader for ES modules uses a deprecated part of `fs`.
    const quiet = runner === 'ts-node' && type === 'module' ? ['--disable-warning=DEP0180'] : [];
    const args = [...quiet, ...flags, 'app.ts'];
    expect(await program.start(args, { node, env: IN_ENVIRONMENT })).toEqual(APP_OUTPUT);
  });

  test.each(CASES.filter(([runner]) => runner !== 'ts-node'))(
    '%s may be named first, in a %s package',
    async (runner, type, program, flags) => {
      expect(await program.start([...flags, ...IMPORT, 'app.ts'], { node })).toEqual(APP_OUTPUT);
    },
  );

  test.each([
    ['tsx', 'node_modules/tsx/dist/cli.mjs'],
    ['ts-node', 'node_modules/ts-node/dist/bin.js'],
  ])('the %s command is traced through NODE_OPTIONS', async (runner, command) => {
    const settings = { node, env: IN_ENVIRONMENT };
    expect(await RUNNERS[runner].commonjs.start([command, 'app.ts'], settings)).toEqual(APP_OUTPUT);
  });

  test('with no runner, what Node can strip is left to it', async () => {
    const args = [...IMPORT, ...flagsFor('app.ts', erasable), 'app.ts'];
    const { stdout } = await erasable.start(['-p', '!!process.features.typescript'], { node });
    expect(await erasable.start(args, { node })).toEqual(
      printed(`2 1 ${stdout.trim()}`, ...ERASABLE_ROWS),
    );
  });
});

test.each(NODES.slice(1))('the hooks alone work with the type stripping of %s', async (_, node) => {
  expect(await erasable.start([...IMPORT, 'app.ts'], { node })).toEqual(
    printed('2 1 true', ...ERASABLE_ROWS),
  );
});

test('JavaScript needs no flags, and the runner that the project names wins', () => {
  const program = createProgram({}, ['tsx', 'ts-node', 'typescript']);
  expect(flagsFor('app.js', program)).toEqual([]);
  expect(flagsFor('app.ts', program)).toEqual(['--import', expect.stringContaining('/tsx/')]);
  program.write({ 'package.json': '{ "devDependencies": { "ts-node": "10" } }' });
  expect(flagsFor('app.ts', program)).toEqual(['--require', expect.stringContaining('ts-node')]);
});

// The folders show the design: see docs/architecture.md.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, createProject } = require('./support/project');

const filesIn = (folder) =>
  fs
    .readdirSync(path.join(ROOT, folder), { recursive: true })
    .filter((name) => /\.(ts|rs|md|png)$/.test(name))
    .map((name) => name.replaceAll(path.sep, '/'));

test.each(['runtime', 'plugin-babel', 'plugin-swc/src', 'integrations', 'cli', 'docs'])(
  'no folder of %s holds more than 20 files',
  (root) => {
    const folders = filesIn(root).map((name) => path.dirname(name));
    expect(folders.filter((folder) => folders.filter((it) => it === folder).length > 20)).toEqual(
      [],
    );
  },
);

test("each file of the Babel plugin has its twin in SWC's", () => {
  const inRust = filesIn('plugin-swc/src').map((name) =>
    name.replaceAll('_', '-').replace(/rs$/, 'ts'),
  );
  expect(
    filesIn('plugin-babel')
      .filter((name) => !inRust.includes(name))
      .sort(),
  ).toEqual([
    'index.ts',
    'rewrite/babel-scopes.ts',
    'rewrite/react-compiler-statements.ts',
    'rewrite/react-compiler.ts',
  ]);
});

test('the linter refuses a cycle, also of types, and an upward import', async () => {
  const project = createProject({
    '.dependency-cruiser.js': fs.readFileSync(path.join(ROOT, '.dependency-cruiser.js')),
    'runtime/core/a.ts': "import type { B } from './b.js';\nexport type A = B[];",
    'runtime/core/b.ts': "import type { A } from './a.js';\nexport type B = A[];",
    'runtime/core/c.ts': "import '../send/d.js';",
    'runtime/send/d.ts': "import '../core/a.js';",
    'plugin-babel/find/e.ts': "import '../strip/f.js';",
    'plugin-babel/strip/f.ts': '',
  });
  const linter = path.join(ROOT, 'node_modules/dependency-cruiser/bin/dependency-cruise.mjs');
  const { status, stdout } = await project.node([linter, 'runtime', 'plugin-babel'], {
    env: { NO_COLOR: '1' },
  });
  project.remove();
  expect(status).toBe(3);
  expect(stdout).toContain('no-cycle: runtime/core/a.ts');
  expect(stdout).toContain('no-upward-import: runtime/core/c.ts');
  expect(stdout).toContain('no-upward-import: plugin-babel/find/e.ts');
});

describe('the Rust modules', () => {
  const STEPS = ['source', 'read', 'find', 'host', 'rewrite', 'strip'];
  const modules = filesIn('plugin-swc/src').map((name) => name.slice(0, -3).replace('/', '::'));
  const importsOf = (name) => {
    const text = fs.readFileSync(
      path.join(ROOT, 'plugin-swc/src', `${name.replace('::', '/')}.rs`),
      'utf8',
    );
    return modules.filter((other) => other !== name && new RegExp(`crate::${other}\\b`).test(text));
  };
  const imports = new Map(modules.map((name) => [name, importsOf(name)]));

  test('import only from their own step and earlier ones', () => {
    const rank = (name) =>
      name === 'options' ? 0 : [...STEPS, name.split('::')[0]].indexOf(name.split('::')[0]);
    const edges = modules.flatMap((from) => imports.get(from).map((to) => [from, to]));
    expect(edges.length).toBeGreaterThan(modules.length);
    expect(edges.filter(([from, to]) => rank(to) > rank(from))).toEqual([]);
  });

  test('form no circle', () => {
    const left = new Set(modules);
    for (let leaf; (leaf = [...left].find((it) => !imports.get(it).some((to) => left.has(to))));)
      left.delete(leaf);
    expect([...left]).toEqual([]);
  });
});

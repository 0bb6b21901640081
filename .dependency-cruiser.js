// Imports point one way. In each list, a layer may import only from those before it.
const STEPS = ['source', 'read', 'find', 'rewrite', 'strip'];
const RUNTIME = [
  'core',
  'compiled',
  'throttle',
  'manual',
  'listeners|summary',
  'trace-file',
  'testing',
  'send|otel|marky|react|server|client',
];
const PACKAGES = ['runtime|plugin-babel', 'integrations', 'cli'];

const upward = (from, to) => ({
  name: 'no-upward-import',
  severity: 'error',
  from: { path: from },
  to,
});

/** Folders that share a layer know nothing of each other either. */
const layered = (root, layers) =>
  layers.flatMap((layer, index) =>
    layer.split('|').map((folder) =>
      upward(`^${root}${folder}/`, {
        path: `^${root}(${layers.slice(index).join('|')})/`,
        pathNot: `^${root}${folder}/`,
      }),
    ),
  );

module.exports = {
  forbidden: [
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    ...layered('', PACKAGES),
    ...layered('plugin-babel/', STEPS),
    ...layered('runtime/', RUNTIME),
    upward('^plugin-babel/.+/', { path: '^plugin-babel/(index|transform|files|globs)[.]ts$' }),
    upward('^runtime/.+/', { path: '^runtime/[^/]+$' }),
  ],
  options: { tsPreCompilationDeps: true, includeOnly: `^(${PACKAGES.join('|')})/` },
};

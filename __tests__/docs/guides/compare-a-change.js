const { expectShown, guideAt, patch } = require('../guide');
const { createReaderProject } = require('../reader');

const guide = guideAt('docs/guides/compare-a-change.md');

test('did my change help: the comparison finds the fewer calls and the shorter time', async () => {
  const project = createReaderProject(guideAt('docs/guides/slow-program.md').files('invoices.mjs'));
  await project.shell(guide.take('sh', '--out before'));
  patch(project.folder, guide.take('diff'));
  expectShown(guide.take('text'), await project.shell(guide.take('sh', '--out after')));
});

// Code that a release compiled runs against every later runtime. Each JSON file holds what that
// release's own compilers made of some fixtures, and what those did with its runtime. Never update one.
const { createProject } = require('../../support/project');

const RELEASES = { '8cd892b': require('./8cd892b.json'), '8a75fd6': require('./8a75fd6.json') };
const RECORDER = require.resolve('../../support/recorder');

const programs = Object.values(RELEASES).flat();
const helpersOf = (release) => {
  const called = RELEASES[release].flatMap(({ code }) =>
    code.match(/(?<=\b_tm)[A-Z][a-zA-Z]+(?=\()/g),
  );
  return [...new Set(called)].sort();
};

test('the programs call every helper that their releases emitted', () => {
  expect(helpersOf('8cd892b').join(' ')).toBe(
    'Adopt Describe Disposable Element Enter Exit ExitAsync ExitPlain Fail Iterate Resume Returned Site Suspend Suspender',
  );
  expect(
    helpersOf('8a75fd6')
      .filter((name) => !helpersOf('8cd892b').includes(name))
      .join(' '),
  ).toBe('AutoSite Awaited Begin Leave Miss ThinnedSite ThrottledSite');
});

test.each(programs)('$fixture, compiled by $compiler', async ({ type, code, expected }) => {
  const project = createProject({ 'package.json': JSON.stringify({ type }), 'program.js': code }, [
    'react',
    'react-dom',
  ]);
  const { status, stdout, stderr } = await project.node(['--require', RECORDER, 'program.js']);
  project.remove();
  const [output, recorded] = stdout.split('\0');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect({ output, ...JSON.parse(recorded) }).toEqual(expected);
});

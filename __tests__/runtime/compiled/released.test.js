// Code that a release compiled runs against every later runtime. The JSON file holds what the
// release's own compilers made of some fixtures, and what those did with its runtime. Never update it.
const { createProject } = require('../../support/project');
const programs = require('./8cd892b.json');

const RECORDER = require.resolve('../../support/recorder');

test('the programs call every helper that 8cd892b emitted', () => {
  const called = programs.flatMap(({ code }) => code.match(/(?<=\b_tm)[A-Z][a-zA-Z]+(?=\()/g));
  expect([...new Set(called)].sort().join(' ')).toBe(
    'Adopt Describe Disposable Element Enter Exit ExitAsync ExitPlain Fail Iterate Resume Returned Site Suspend Suspender',
  );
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

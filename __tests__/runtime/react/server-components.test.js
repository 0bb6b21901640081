const { ROOT, run } = require('../../support/project');

const entry = (name, duration, render = duration, error = false) => ({
  name,
  duration,
  error,
  phase: 'server',
  render: String(render),
});

describe.each(['development', 'production'])('Server Components, %s', (NODE_ENV) => {
  let results;
  beforeAll(async () => {
    const args = ['--conditions=react-server', require.resolve('./flight-scenarios')];
    const { stdout, stderr } = await run(process.execPath, args, { env: { NODE_ENV } });
    expect(stderr).toBe('');
    results = JSON.parse(stdout);
  });

  test.each([
    ['functionProp', [entry('element', 0)]],
    ['deepChild', [entry('marker', 7)]],
    ['async', [entry('element', 42, 2)]],
    ['use', [entry('element', 25, 0)]],
    ['nested', [entry('element', 2), entry('marker', 3)]],
    ['keys', Array(3).fill(entry('element', 0))],
    ['clientReference', [entry('element', 0), entry('element', 4)]],
    ['twin', []],
    ['microtasksOnly', [entry('element', 1)]],
  ])('%s: the client gets the same tree, and the server its entries', (name, entries) => {
    const { output, expected, spans } = results[name];
    expect(expected.errors).toEqual([]);
    expect(expected.tree).not.toBe('rejected');
    expect(output).toEqual(expected);
    expect(spans).toEqual(entries);
  });

  test('self is the rendering, less the elements and calls inside', () => {
    expect(results.nested.selves).toEqual({ marker: 1, element: 2 });
    expect(results.tracedInside.selves).toEqual({ marker: 1, element: 2, call: 4 });
  });

  test('a node that occurs twice gives one entry', () => {
    const { output, expected, spans } = results.sharedNode;
    expect(output).toEqual(expected);
    expect(spans).toHaveLength(1);
  });

  test.each([
    ['error', 'broken', true],
    ['redirect', 'NEXT_REDIRECT', false],
  ])('%s: what is thrown reaches React', (name, message, isError) => {
    expect(results[name].output.errors).toEqual([message]);
    expect(results[name].spans).toEqual([entry('element', 0, 0, isError)]);
  });

  test('timing takes no task of its own, which would end a static prerender', () => {
    expect(results.microtasksOnly.tasksUntilSpan).toBe(0);
    expect(results.async.tasksUntilSpan).toBe(1);
  });
});

test.each([
  [[], 'createContext'],
  [['--conditions=react-server'], undefined],
])('the ES modules link under %j', async (conditions, clientOnly) => {
  const script = `
    import * as React from 'react';
    import { TracingMarker } from 'tracemark/react';
    import { element } from 'tracemark/internal/react';
    console.log(typeof TracingMarker, typeof element, React.createContext && 'createContext');`;
  const args = [...conditions, '--input-type=module', '--eval', script];
  const { stdout, stderr } = await run(process.execPath, args, { cwd: ROOT });
  expect(stderr + stdout).toBe(`function function ${clientOnly}\n`);
});

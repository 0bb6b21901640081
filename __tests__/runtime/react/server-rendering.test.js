/** @jest-environment jsdom */
const { PassThrough } = require('node:stream');
const { text } = require('node:stream/consumers');
const { eachReact, idle } = require('./harness');

eachReact((kit) => {
  const { React, TracingMarker, Slow, element, h, server, take, spans } = kit;
  const Field = () => h('input', { id: React.useId() });
  const traced = {
    mark: (name, ...children) => h(TracingMarker, { name }, ...children),
    wrap: (name, node) => element({ name, file: 'app.jsx', line: 1, column: 1 }, node),
  };
  const stripped = {
    mark: (_, ...children) => h(React.Fragment, null, ...children),
    wrap: (_, node) => node,
  };
  const page = ({ mark, wrap }) =>
    h(
      'form',
      null,
      mark('many', h(Field), h(Slow, { ms: 3 }), wrap('field', h(Field))),
      h(Slow, { ms: 50 }),
      mark('one', h(React.Suspense, null, h(Field))),
      wrap('fragment', h(React.Fragment, null, h(Field), h(Field))),
    );

  test('renderToString gives the same HTML and ids, and times each subtree', () => {
    expect(server.renderToString(page(traced))).toBe(server.renderToString(page(stripped)));
    expect(spans[1].props).toEqual({ phase: 'server', render: '3' });
    expect(take()).toEqual([
      'field server 0',
      'many server 3',
      'one server 0',
      'fragment server 0',
    ]);
  });

  test('HTML made without tracing hydrates, and content that was there is no wait', async () => {
    kit.container.innerHTML = server.renderToString(page(stripped));
    const inputs = [...kit.container.querySelectorAll('input')];
    const onRecoverableError = (error) => kit.logged.push(error.message);
    kit.root = kit.hydrateRoot(kit.container, page(traced), { onRecoverableError });
    await idle();
    expect(inputs.map((input) => kit.container.contains(input))).toEqual(Array(5).fill(true));
    const names = (phase) => spans.filter((span) => span.props.phase === phase).map((s) => s.name);
    expect(names('mount')).toEqual(['field', 'many', 'one', 'fragment']);
    expect(names('suspense')).toEqual([]);
  });

  test('a stream is the same, with one entry for what did not suspend', async () => {
    const stream = async ({ mark }) => {
      const { Content, resolve } = kit.pending();
      const late = h(React.Suspense, { fallback: 'wait' }, h(Content), h(Field));
      const app = h('main', null, mark('m', h(Slow, { ms: 4 }), late));
      const output = new PassThrough();
      const { pipe } = server.renderToPipeableStream(app, { onShellReady: () => pipe(output) });
      await resolve(900);
      return text(output);
    };
    const html = await stream(traced);
    expect(html).toMatch(/wait.*loaded/s);
    expect(html).toBe(await stream(stripped));
    expect(take()).toEqual(['m server 4']);
  });
});

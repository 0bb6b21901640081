/** @jest-environment jsdom */
const { eachReact, idle, spend } = require('./harness');

eachReact((kit) => {
  const { React, TracingMarker, Slow, h, render, take, spans, tracemark, flushSync } = kit;
  const marker = (props, ...children) => h(TracingMarker, { name: 'm', ...props }, ...children);
  const slow = (ms) => h(Slow, { ms });
  const suspense = (...children) => h(React.Suspense, { fallback: 'wait' }, ...children);
  const waits = () => take().filter((entry) => entry.includes('suspense'));

  let setDeep;
  function Deep() {
    const [node, setNode] = React.useState(null);
    setDeep = setNode;
    return node;
  }

  describe('commits', () => {
    test('a slow sibling counts in the time to commit, not in the render time', () => {
      render(h('main', null, slow(100), marker({}, h('p', null, slow(7)), h('hr')), slow(50)));
      expect(kit.container.innerHTML).toBe('<main><p></p><hr></main>');
      expect(spans).toMatchObject([{ name: 'm', track: 'React', duration: 57, busy: 7 }]);
      expect(spans[0].props).toEqual({ phase: 'mount', render: '7', commit: '57' });
    });

    test('an update deep inside is reported by each marker above it, and by no other', () => {
      const inner = marker({ name: 'inner' }, h('p', null, h(Deep)));
      render(marker({ name: 'outer' }, inner, marker({ name: 'aside' }, slow(1))));
      expect(take()).toEqual(['inner mount 1', 'aside mount 1', 'outer mount 1']);
      for (const ms of [9, 4, 6]) {
        flushSync(() => setDeep(slow(ms)));
        expect(spans.map((span) => span.busy)).toEqual([ms, ms]);
        expect(take()).toEqual([`inner update ${ms}`, `outer update ${ms}`]);
      }
    });

    test('a change of context inside memoised children is an update', () => {
      const Theme = React.createContext(0);
      const children = marker({}, h(Theme.Consumer, null, slow));
      render(h(Theme.Provider, { value: 1 }, children));
      render(h(Theme.Provider, { value: 8 }, children));
      expect(take()).toEqual(['m mount 1', 'm update 8']);
    });

    test('a commit in which the children were memoised is not reported', () => {
      const Memo = React.memo(Slow);
      for (const ms of [3, 3, 5]) render(marker({}, h(Memo, { ms })));
      render(marker({}));
      expect(take()).toEqual(['m mount 3', 'm update 5', 'm update 0']);
    });

    test('StrictMode gives one entry a commit', async () => {
      render(h(React.StrictMode, null, marker({}, h(Deep))));
      flushSync(() => setDeep('text'));
      await idle();
      expect(take()).toEqual(['m mount 0', 'm update 0']);
    });

    test('a render that was thrown away leaves neither an entry nor its name', async () => {
      const { Content } = kit.pending();
      const app = (name, last) => suspense(marker({ name }, h(Deep), slow(2)), last);
      render(app('shown'));
      React.startTransition(() => kit.root.render(app('dropped', h(Content))));
      await idle();
      spend(1000);
      flushSync(() => setDeep(slow(3)));
      await idle();
      expect(take()).toEqual(['shown mount 2', 'shown update 3']);
    });

    test('the pauses of a sliced render are never render time', async () => {
      function Pause() {
        spend(10);
        void Promise.resolve().then(() => spend(200));
        return null;
      }
      render(null);
      React.startTransition(() => kit.root.render(marker({}, h(Pause), slow(1))));
      await idle();
      expect(spans[0].props.commit).toBe('211');
      expect(spans[0].props.render).toBe(kit.isDev ? '11' : undefined);
    });

    test('an error reaches its boundary, and the failed render is not reported', () => {
      class Boundary extends React.Component {
        state = {};
        static getDerivedStateFromError = (error) => ({ error });
        render = () => this.state.error?.message ?? this.props.children;
      }
      function Broken() {
        throw new Error('broken');
      }
      render(h(Boundary, null, marker({}, h(Broken))));
      expect([kit.container.textContent, spans]).toEqual(['broken', []]);
      kit.logged.length = 0;
    });
  });

  describe('self', () => {
    const selves = () => Object.fromEntries(tracemark.summary().map((row) => [row.name, row.self]));
    const Traced = ({ ms }) => tracemark.measure('component', () => spend(ms)) ?? null;
    const annotated = (node) => kit.element({ name: 'element', file: 'a.jsx', line: 1 }, node);
    const tree = () =>
      marker(
        {},
        slow(1),
        annotated(h('p', null, slow(2), h(Traced, { ms: 4 }))),
        h(Traced, { ms: 8 }),
      );
    const SELVES = { m: 1, element: 2, component: 12 };

    test('holds nothing of a sibling', () => {
      render(h('main', null, slow(9), marker({}, h('u')), slow(60)));
      expect(tracemark.summary()).toMatchObject([{ total: 60, self: 0 }]);
    });

    test('is less the markers, elements and calls inside, on mount and update', () => {
      render(h('main', null, tree(), slow(60)));
      expect(selves()).toEqual(SELVES);
      tracemark.reset();
      render(h('main', null, tree(), slow(60)));
      expect(selves()).toEqual(SELVES);
    });

    test('is the same on the server', () => {
      kit.server.renderToString(h('main', null, tree(), slow(60)));
      expect(selves()).toEqual(SELVES);
    });

    test('is taken off the traced call that renders', () => {
      tracemark.measure('click', () => render(h('main', null, tree(), slow(60))));
      expect(selves()).toEqual({ ...SELVES, click: 60 });
    });

    test('is less a span that a component opens by hand', () => {
      function ByHand() {
        const { end } = tracemark.start('by hand');
        spend(5);
        end();
        return null;
      }
      tracemark.measure('click', () => render(marker({}, slow(1), h(ByHand))));
      expect(selves()).toEqual({ m: 1, 'by hand': 5, click: 0 });
    });

    test('holds nothing of a slow listener, nor does the render time', () => {
      const stop = tracemark.subscribe(() => spend(100));
      render(tree());
      stop();
      expect([selves(), spans.at(-1).busy]).toEqual([SELVES, 15]);
    });

    test('keeps the time of a marker inside that was thrown away', () => {
      const dropped = marker({ name: 'dropped' }, slow(3));
      render(marker({}, suspense(dropped, h(kit.pending().Content))));
      expect(selves().m).toBe(3);
    });

    test('of a sliced render is not changed by traced work in its pauses, or by siblings', async () => {
      function Pause() {
        spend(10);
        void Promise.resolve().then(() => tracemark.measure('other', () => spend(200)));
        return null;
      }
      const sliced = marker({}, h(Pause), h(Traced, { ms: 8 }), slow(1));
      render(null);
      React.startTransition(() => kit.root.render(h('main', null, sliced, slow(60))));
      await idle();
      expect(selves()).toEqual({ m: 11, component: 8, other: 200 });
    });

    test('of a flow is its rendering, and a wait behind a fallback adds none', async () => {
      const { Content, resolve } = kit.pending();
      const app = (done) =>
        marker({ name: 'flow', flow: true, done }, slow(1), marker({}, suspense(h(Content))));
      render(app(false));
      await resolve(900);
      render(app(true));
      expect([selves(), waits()]).toEqual([{ flow: 2, m: 0 }, ['m suspense 900']]);
    });
  });

  describe('options', () => {
    test('a new name keeps the state', () => {
      render(marker({ name: 'user 1' }, h(Deep)));
      flushSync(() => setDeep('kept'));
      render(marker({ name: 'user 2' }, h(Deep)));
      expect(kit.container.textContent).toBe('kept');
      expect(take()).toEqual(['user 1 mount 0', 'user 1 update 0', 'user 2 update 0']);
    });

    test('all reach the timeline, and a prop named like one of ours is kept', () => {
      performance.measure = jest.fn();
      const options = { track: 'T', group: 'G', color: 'tertiary', tooltip: 'tip', min: 2 };
      const props = { phase: 'beta', user: {} };
      for (const ms of [4, 1]) render(marker({ ...options, props, keep: true }, slow(ms)));
      const drawn = performance.measure.mock.calls.filter(([name]) => name === 'm');
      delete performance.measure;
      expect(drawn.map(([, { detail }]) => detail.devtools)).toEqual([
        {
          dataType: 'track-entry',
          track: 'T',
          trackGroup: 'G',
          color: 'tertiary',
          tooltipText: 'tip',
          properties: Object.entries({
            phase: 'mount',
            render: '4',
            commit: '4',
            'props.phase': 'beta',
            user: '[Object]',
          }),
        },
      ]);
      expect(tracemark.summary()).toMatchObject([{ name: 'm', count: 2, total: 5 }]);
    });

    test('a mounted marker follows configure() and reset()', () => {
      tracemark.configure({ enabled: false });
      render(marker({}, h(Deep)));
      tracemark.configure({ enabled: true });
      tracemark.reset();
      flushSync(() => setDeep(slow(2)));
      expect(take()).toEqual(['m update 2']);
      expect(tracemark.summary()).toMatchObject([{ name: 'm', count: 1 }]);
    });
  });

  describe('Suspense', () => {
    test('a first render that suspends to a boundary outside', async () => {
      const { Content, resolve } = kit.pending();
      const Page = () => marker({}, h('p', null, h(Content)));
      render(suspense(h(Page), marker({ name: 'bystander' }, '!')));
      expect([kit.container.innerHTML, spans]).toEqual(['wait', []]);
      await resolve(900);
      expect(kit.container.innerHTML).toBe('<p>loaded</p>!');
      expect(take()).toEqual(['m mount 0', 'm suspense 900', 'bystander mount 0']);
    });

    test('boundaries inside: the wait lasts until the last content shows', async () => {
      const [a, b] = [kit.pending('a'), kit.pending('b')];
      render(marker({}, h('p', null, suspense(h(a.Content))), suspense(h(b.Content)), h(Deep)));
      await idle();
      expect(take()).toEqual(['m mount 0']);
      flushSync(() => setDeep('!'));
      await a.resolve(600);
      await b.resolve(700);
      expect(kit.container.textContent).toBe('ab!');
      expect(take()).toEqual(['m update 0', 'm update 0', 'm update 0', 'm suspense 1300']);
    });

    test.each([
      ['outside', () => suspense(marker({}, h('p', null, h(Deep))))],
      ['inside', () => marker({}, suspense(h('p', null, h(Deep))))],
    ])('suspending again, to a boundary %s', async (_, app) => {
      render(app());
      for (const ms of [800, 600]) {
        const { Content, resolve } = kit.pending();
        spend(5000);
        flushSync(() => setDeep(h(Content)));
        expect(kit.container.textContent).toContain('wait');
        await resolve(ms);
        expect(kit.container.textContent).toBe('loaded');
        expect(spans.filter((span) => span.props.phase === 'mount').length).toBe(+(ms === 800));
        expect(waits()).toEqual([`m suspense ${ms}`]);
      }
    });

    test('a wait that was given up is not charged to a later mount', async () => {
      render(suspense(marker({}, h(kit.pending().Content))));
      await idle();
      render(suspense('elsewhere'));
      spend(5000);
      render(suspense(marker({}, 'back')));
      expect(take()).toEqual(['m mount 0']);
    });

    test('being hidden and shown for a sibling is no commit of the marker', async () => {
      const { Content, resolve } = kit.pending();
      render(suspense(marker({}, 'text'), h(Deep)));
      flushSync(() => setDeep(h(Content)));
      await resolve(900);
      expect(take()).toEqual(['m mount 0']);
    });
  });

  describe.each([
    ['flows', React.Fragment],
    ['flows under StrictMode', React.StrictMode],
  ])('%s', (_, Mode) => {
    const step = async (props, child = h(Deep)) => {
      render(h(Mode, null, suspense(marker({ flow: true, ...props }, child))));
      await idle();
      spend(100);
    };
    const outcomes = () =>
      spans.map(({ name, duration, props }) => [name, duration, props.outcome]);

    test('one entry from mount to done, and another for the next journey', async () => {
      for (const done of [false, false, true, true, false]) await step({ done });
      await step({ name: 'renamed', done: true });
      render(null);
      expect(outcomes()).toEqual([
        ['m', 200, 'done'],
        ['renamed', 100, 'done'],
      ]);
    });

    test('an unmount before done is abandoned', async () => {
      await step({}, slow(0));
      expect(spans).toEqual([]);
      render(null);
      expect(spans).toMatchObject([
        { duration: 100, props: { phase: 'flow', outcome: 'abandoned', render: '0' } },
      ]);
    });

    test('a fallback does not end it, but an unmount behind the fallback does', async () => {
      await step({});
      flushSync(() => setDeep(h(kit.pending().Content)));
      await idle();
      expect(spans).toEqual([]);
      spend(50);
      render(null);
      await idle();
      expect(outcomes()).toEqual([['m', 150, 'abandoned']]);
    });
  });

  test('a flow adds up the render time of its commits', () => {
    render(marker({ flow: true }, slow(1), h(Deep)));
    spend(100);
    flushSync(() => setDeep(slow(2)));
    render(marker({ flow: true, done: true }, slow(4)));
    expect(spans).toMatchObject([{ duration: 107, busy: 7, props: { render: '7' } }]);
  });

  if (React.Activity) {
    test('time spent in a hidden Activity is not time to commit', async () => {
      const child = marker({}, h(Deep));
      render(h(React.Activity, { mode: 'hidden' }, child));
      await idle();
      spend(5000);
      render(h(React.Activity, { mode: 'visible' }, child));
      flushSync(() => setDeep(slow(2)));
      expect(take()).toEqual(['m update 2']);
    });
  }
});

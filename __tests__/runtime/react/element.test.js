/** @jest-environment jsdom */
const { eachReact } = require('./harness');

const record = (name, more) => ({ name, file: 'app.jsx', line: 3, column: 5, ...more });

eachReact((kit) => {
  const { React, Slow, element, h, jsx, render, take, spans, tracemark } = kit;
  const traced = (node, name = 'e') => element(record(name), node);
  const html = () => kit.container.innerHTML;

  let mounts;
  beforeEach(() => (mounts = 0));
  /** Shows which mount its state comes from. */
  const Stateful = () => React.useState(() => ++mounts)[0];

  test('reports like a marker, with a name and props read from the scope', () => {
    const site = record('user', { template: ['user ', ''], labels: ['page', 'gone'] });
    for (const id of [1, 2]) {
      const readers = [() => id, () => id * 10, () => id.not.there];
      render(element(site, h('p', null, h(Slow, { ms: 6 })), ...readers));
    }
    expect(spans[1]).toMatchObject({ file: 'app.jsx', line: 3, track: 'React', busy: 6 });
    expect(spans[1].props).toMatchObject({ page: '20', gone: '(unreadable)' });
    expect(take()).toEqual(['user 1 mount 6', 'user 2 update 6']);
    expect(tracemark.summary()).toMatchObject([{ name: 'user', count: 2 }]);
  });

  test('every kind of element renders as it would have', () => {
    const Theme = React.createContext('');
    class Old extends React.Component {
      static contextType = Theme;
      static defaultProps = { end: '!' };
      static getDerivedStateFromProps = () => null;
      state = {};
      render = () => this.context + this.props.end;
    }
    const Lazy = React.lazy(() => ({ then: (resolve) => resolve({ default: () => 'lazy' }) }));
    const Memo = React.memo(React.forwardRef((props, ref) => h('i', { ...props, ref })));
    const app = (wrap) =>
      h(
        'div',
        null,
        wrap(h(Theme.Provider, { value: 'dark' }, wrap(jsx(Old, {})))),
        wrap(h(Theme.Consumer, null, (theme) => `[${theme}]`)),
        wrap(h(React.Suspense, null, wrap(h(Lazy)))),
        wrap(kit.jsxs(React.Fragment, { children: [h('br'), wrap(h(Memo, { id: 'x' }))] })),
      );
    render(app(traced));
    expect(html()).toBe('<div>dark![]lazy<br><i id="x"></i></div>');
    expect(spans).toHaveLength(7);
  });

  test('the parent sees the key, the ref, the props and the statics', () => {
    const Tab = React.forwardRef((props, ref) => h('li', { ...props, ref }));
    Object.assign(Tab, { displayName: 'Tab', muiName: 'MuiTab' });
    const ref = React.createRef();
    const original = jsx(Tab, { id: 'a', ref }, 'k');
    const seen = traced(original);
    expect(React.isValidElement(seen)).toBe(true);
    expect(seen.key).toBe('k');
    expect(kit.version === 18 ? seen.ref : seen.props.ref).toBe(ref);
    expect(Object.entries(seen.props)).toEqual(Object.entries(original.props));
    expect([seen.type.displayName, seen.type.muiName]).toEqual(['Tab', 'MuiTab']);
    render(seen);
    expect(ref.current.outerHTML).toBe('<li id="a"></li>');
  });

  test("a clone's props and ref reach the real element, and nothing else does", () => {
    const ref = React.createRef();
    let received;
    const Button = React.forwardRef((props, ref) => h('button', { ...(received = props), ref }));
    const Slot = ({ children }) => React.cloneElement(children, { title: 'added', ref });
    render(h(Slot, null, traced(h(Button, { id: 'own' }))));
    expect(ref.current.outerHTML).toBe('<button id="own" title="added"></button>');
    expect(Reflect.ownKeys(received).filter((key) => key !== 'ref')).toEqual(['id', 'title']);
    expect(take()).toEqual(['e mount 0']);
  });

  test('default props apply to a clone exactly as they would have', () => {
    class Sized extends React.Component {
      static defaultProps = { size: 'm' };
      render = () => this.props.size;
    }
    const clone = (node) => React.cloneElement(node, { size: undefined });
    const original = jsx(Sized, { size: 'xl' });
    expect(clone(traced(original)).props.size).toBe(clone(original).props.size);
    render(clone(traced(original)));
    expect(html()).toBe('m');
  });

  test('a parent may build a new element from the type', () => {
    const child = traced(h('b', { id: 'a' }));
    render(h(child.type, { ...child.props, title: 't' }));
    expect(html()).toBe('<b id="a" title="t"></b>');
  });

  test.each([
    ['an array', (nodes) => nodes],
    ['Children.toArray', React.Children.toArray],
    ['Children.map', (nodes) => React.Children.map(nodes, (node) => React.cloneElement(node))],
  ])('state follows the keys through %s', (_, arrange) => {
    for (const keys of ['abc', 'cab']) {
      render(h('p', null, arrange([...keys].map((key) => traced(h(Stateful, { key }))))));
    }
    expect(html()).toBe('<p>312</p>');
  });

  if (kit.isDev) {
    test('a missing key is still warned about', () => {
      render(h('ol', null, [traced(h('li'))]));
      expect(kit.logged.splice(0)).toEqual([expect.stringContaining('unique "key"')]);
    });
  }

  test('state survives another site, a silent twin and configure(), but not another type', () => {
    const read = jest.fn();
    render(traced(h(Stateful), 'a'));
    render(traced(h(Stateful), 'b'));
    render(element(null, h(Stateful)));
    tracemark.configure({ enabled: false });
    render(element(record('off', { labels: ['x'] }), h(Stateful), read));
    expect([html(), take(), read.mock.calls]).toEqual(['1', ['a mount 0', 'b update 0'], []]);
    render(traced(h(() => Stateful())));
    expect(html()).toBe('2');
  });

  test('an element that was kept from an earlier render is still skipped', () => {
    const kept = h(Slow, { ms: 5 });
    render(traced(kept));
    render(traced(kept));
    expect(take()).toEqual(['e mount 5']);
  });

  test('what is not an element comes back as it is', () => {
    for (const value of [null, 'text', []]) expect(traced(value)).toBe(value);
  });
});

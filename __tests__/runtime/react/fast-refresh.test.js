/** @jest-environment jsdom */
const refresh = require('react-refresh/runtime');
const { eachReact } = require('./harness');

refresh.injectIntoGlobalHook(globalThis);

eachReact(
  (kit) => {
    const { React, element, h } = kit;

    test('an edit keeps the state of an annotated component, and a new hook resets it', () => {
      let mounts = 0;
      const evaluateModule = (label, line, hooks) => {
        const Counter = () => label + React.useState(() => ++mounts)[0];
        const App = () => element({ name: '<Counter>', file: 'a.jsx', line }, h(Counter));
        refresh.setSignature(Counter, hooks);
        refresh.register(Counter, `${kit.version} Counter`);
        refresh.register(App, `${kit.version} App`);
        kit.flushSync(refresh.performReactRefresh);
        return App;
      };
      kit.render(h(evaluateModule('old ', 1, 'useState')));
      evaluateModule('new ', 2, 'useState');
      expect(kit.container.textContent).toBe('new 1');
      evaluateModule('newer ', 3, 'useState useRef');
      expect(kit.container.textContent).toBe('newer 2');
    });

    test('components that only look alike each render as themselves', () => {
      for (const text of ['a', 'b']) {
        const Item = () => React.useState(text)[0];
        kit.render(element({ name: '<Item>', file: 'a.jsx', line: 1 }, h(Item)));
        expect(kit.container.textContent).toBe(text);
      }
    });

    const site = { name: '<Page>', file: 'a.jsx', line: 1 };
    const text = () => kit.container.textContent;
    const Rebuild = ({ children }) =>
      React.Children.map(children, (child) => h(child.type, { ...child.props }));
    const Plain = ({ children }) => children;
    const list = (pages) => pages.map((Page, key) => element(site, h(Page, { key })));
    const same = (Page) => Page;
    const KINDS = {
      function: same,
      memo: React.memo,
      'memo with a comparison': (Page) => React.memo(Page, () => false),
      forwardRef: (Page) => React.forwardRef((_props, _ref) => Page(_props, _ref)),
    };

    /** Registers as the compilers do, and applies the edit. */
    function commitModule(components) {
      for (const [name, type] of Object.entries(components))
        refresh.register(type, `${expect.getState().currentTestName} ${name}`);
      kit.flushSync(refresh.performReactRefresh);
    }

    /** Pages as one HOC makes them. Each shows its label, and which mount its state comes from. */
    function pageMaker(wrap) {
      let mounts = 0;
      return (label) =>
        wrap(function WithAuth() {
          return `${label}${React.useState(() => ++mounts)[0]} `;
        });
    }

    describe.each(Object.entries(KINDS))('look-alikes (%s)', (_, wrap) => {
      test('render as themselves under a parent that rebuilds them, whenever they appear', () => {
        const pages = [...'abcd'].map(pageMaker(wrap));
        const App = ({ count }) => h(Rebuild, null, list(pages.slice(0, count)));
        kit.render(h(App, { count: 3 }));
        expect(text()).toBe('a1 b2 c3 ');
        kit.render(h(App, { count: 4 }));
        expect(text()).toBe('a1 b2 c3 d4 ');
      });

      test('do not take over an element that was kept', () => {
        const [a, b] = [...'ab'].map(pageMaker(wrap));
        const kept = list([a]);
        const App = ({ more }) =>
          h('p', null, h(Rebuild, null, kept), h(Rebuild, null, list(more)));
        kit.render(h(App, { more: [] }));
        kit.render(h(App, { more: [b] }));
        expect(text()).toBe('a1 b2 ');
      });

      describe.each([
        ['a plain parent', Plain],
        ['a rebuilding parent', Rebuild],
      ])('under %s', (_, Parent) => {
        test.each(['in a render', 'at the top of the module'])(
          'each keep their state through edits, when made %s',
          (where) => {
            const makePage = pageMaker(wrap);
            const evaluate = (labels) => {
              const pages = [...labels].map(makePage);
              const made = where === 'in a render' ? undefined : list(pages);
              const App = () => h(Parent, null, made ?? list(pages));
              commitModule({ ...pages, App });
              return App;
            };
            kit.render(h(evaluate('abc')));
            evaluate('def');
            expect(text()).toBe('d1 e2 f3 ');
            evaluate('ghi');
            expect(text()).toBe('g1 h2 i3 ');
          },
        );

        test('keep their state when their module is edited, and then the one that uses them', () => {
          const makePage = pageMaker(wrap);
          const evaluatePages = (labels) => {
            const pages = [...labels].map(makePage);
            commitModule({ ...pages });
            return pages;
          };
          const evaluateApp = (pages) => {
            const App = () => h(Parent, null, list(pages));
            commitModule({ App });
            return App;
          };
          kit.render(h(evaluateApp(evaluatePages('ab'))));
          const edited = evaluatePages('cd');
          expect(text()).toBe('c1 d2 ');
          evaluateApp([...edited, makePage('new')]);
          expect(text()).toBe('c1 d2 new3 ');
        });
      });
    });
  },
  ['development'],
);

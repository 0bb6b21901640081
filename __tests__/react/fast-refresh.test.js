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
  },
  ['development'],
);

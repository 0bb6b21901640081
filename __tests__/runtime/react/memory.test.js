/** @jest-environment jsdom */
const v8 = require('node:v8');
const vm = require('node:vm');
const { eachReact, idle } = require('./harness');

v8.setFlagsFromString('--expose-gc');
const collectGarbage = vm.runInNewContext('gc');

// Development React holds on to old elements for its own stack traces.
eachReact(
  ({ React, TracingMarker, element, h, render, pending }) => {
    test.each(['shown', 'suspended'])(
      'nothing of a %s subtree is held after unmount',
      async (how) => {
        const held = (() => {
          const user = {};
          const Inline = () => user && (how === 'shown' ? null : h(pending().Content));
          const child = element({ name: 'e', labels: ['user'] }, h(Inline, { user }), () => user);
          const marker = h(TracingMarker, { name: 'm', flow: true, props: { user } }, child);
          render(h(React.Suspense, null, marker));
          return new WeakRef(user);
        })();
        // React keeps the tree before the current one.
        for (const text of ['a', 'b', 'c']) render(text);
        await idle();
        collectGarbage();
        expect(held.deref()).toBeUndefined();
      },
    );
  },
  ['production'],
);

import { createContext, type Provider } from 'react';

/**
 * A provider that tells when React enters and leaves its subtree, in every build and on the
 * server. A sibling after the children could tell the same, but would change their `useId` values.
 *
 * Renderers store a provider's value on the context as they enter, and put the default back as
 * they leave. Its value must always be `true`: a change would make React search for consumers.
 */
export function createProbe(onEnter: () => void, onLeave: () => void): Provider<boolean> {
  const context = createContext(false);
  let inside = false;
  const slot = {
    get: () => inside,
    set(value: boolean) {
      inside = value;
      try {
        if (inside) onEnter();
        else onLeave();
      } catch {
        // The runtime never throws into React.
      }
    },
  };
  // The second is for secondary renderers, `renderToString` among them.
  Object.defineProperties(context, { _currentValue: slot, _currentValue2: slot });
  return context.Provider;
}

let turn = 0;
let turnIsWatched = false;

/** A number that stays the same only while the running code does not yield. */
export function currentTurn(): number {
  if (!turnIsWatched) {
    turnIsWatched = true;
    void Promise.resolve().then(() => {
      turnIsWatched = false;
      turn++;
    });
  }
  return turn;
}

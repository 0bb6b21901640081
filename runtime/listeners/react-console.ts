// In development, React's server renderer wraps the console, and keeps each line that is logged
// while it renders: Next.js prints it again at every cache hit. React knows that it is rendering by
// a variable of its own, which no async context hides, so a listener's lines wait for it to pause.

const METHODS = [
  'assert',
  'debug',
  'dir',
  'dirxml',
  'error',
  'group',
  'groupCollapsed',
  'groupEnd',
  'info',
  'log',
  'table',
  'trace',
  'warn',
] as const;

let checked: unknown;
/** Stays true, since the app may put a wrapper of its own around React's. */
let isWrapped = false;

/** Runs `work` at once. Where React has wrapped the console, what it logs comes a microtask later. */
export function hiddenFromReact(work: () => void): void {
  const real = globalThis.console;
  if (!isWrapped && real?.log !== checked) {
    checked = real?.log;
    isWrapped =
      typeof checked === 'function' &&
      Function.prototype.toString.call(checked).includes('react-stack-top-frame');
  }
  if (!isWrapped) return work();
  Reflect.set(globalThis, 'console', delayed(real));
  try {
    work();
  } finally {
    Reflect.set(globalThis, 'console', real);
  }
}

function delayed(real: Console): Console {
  const standIn = Object.create(real) as Console;
  for (const name of METHODS) {
    const log = (...args: unknown[]) =>
      void Promise.resolve()
        .then(() => void Reflect.apply(real[name], real, args))
        // As with a listener that throws, the app must not notice.
        .catch(() => {});
    Object.defineProperty(standIn, name, { value: log, writable: true, configurable: true });
  }
  return standIn;
}

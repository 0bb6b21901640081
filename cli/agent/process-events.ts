// Hears the events of `process` without a listener, which the program could count or remove.
interface Hook {
  call(): void;
  alsoAfter: boolean;
}

const hooks = new Map<unknown, Hook>();

export function onEvent(event: string, call: () => void, { alsoAfter = false } = {}): void {
  if (!hooks.size) wrapEmit();
  hooks.set(event, { call, alsoAfter });
}

function wrapEmit(): void {
  const original = process.emit;
  function emit(this: unknown, ...args: unknown[]): unknown {
    const hook = hooks.get(args[0]);
    hook?.call();
    try {
      return Reflect.apply(original, this, args);
    } finally {
      if (hook?.alsoAfter) hook.call();
    }
  }
  Reflect.defineProperty(process, 'emit', { value: emit, writable: true, configurable: true });
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Puts `around` in front of a method of one object. Returns the way to undo it. */
export function intercept(
  target: object,
  name: string,
  around: (args: unknown[], proceed: (args: unknown[]) => unknown) => unknown,
): () => void {
  const own = Object.getOwnPropertyDescriptor(target, name);
  function value(this: unknown, ...args: unknown[]): unknown {
    // Looked up late, as Express gives each request and response another prototype.
    const method = (own?.value ?? Reflect.get(Object.getPrototypeOf(target), name)) as Method;
    return around(args, (given) => method.apply(this, given));
  }
  Reflect.defineProperty(target, name, { value, writable: true, configurable: true });
  return () => {
    // Someone else's wrapper, put on later, still calls this one.
    if (Reflect.get(target, name) !== value) return;
    if (own) Reflect.defineProperty(target, name, own);
    else Reflect.deleteProperty(target, name);
  };
}

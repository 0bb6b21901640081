/** Asks with `in`, which runs no getter. */
export function hasThen(value: unknown): value is { then: unknown } {
  try {
    return (
      ((typeof value === 'object' && !!value) || typeof value === 'function') && 'then' in value
    );
  } catch {
    return false;
  }
}

/** A promise of any realm, but of no subclass: watching one would run its constructor. */
export function isNativePromise(value: object): boolean {
  try {
    const tag = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(value), Symbol.toStringTag);
    return tag?.value === 'Promise' && !Object.getOwnPropertyDescriptor(value, 'then');
  } catch {
    return false;
  }
}

/**
 * For what any function may return. Asks the prototype, since reactive proxies take `in` for a
 * read, and would run an effect again for it.
 */
export function isPromiseResult(value: unknown): value is object {
  if (typeof value !== 'object' || !value) return false;
  try {
    return hasThen(Object.getPrototypeOf(value)) && isNativePromise(value);
  } catch {
    return false;
  }
}

/** False for a look-alike, such as a proxy, which the built-in `then` refuses. */
export function observe(
  promise: unknown,
  onValue: (value: unknown) => void,
  onError: (reason: unknown) => void,
): boolean {
  try {
    void Promise.prototype.then.call(promise, onValue, onError);
    return true;
  } catch {
    return false;
  }
}

/** Node's `process`, read so that bundlers neither polyfill it nor warn about it. */
export function nodeProcess(): NodeJS.Process | undefined {
  const found = Reflect.get(globalThis, 'process') as NodeJS.Process | undefined;
  // Edge runtimes have a stand-in whose methods throw.
  return found?.versions?.node ? found : undefined;
}

/** Added to a span's time, gives milliseconds since 1970. Without `performance` it already is. */
export function timeOrigin(): number {
  return globalThis.performance?.timeOrigin ?? 0;
}

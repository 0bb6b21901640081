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

/** The clock of the spans. */
export function uptime(): number {
  return globalThis.performance?.now() ?? Date.now();
}

/** In a page or a web worker. */
export function isBrowser(): boolean {
  return !!globalThis.location && (!!globalThis.document || 'WorkerGlobalScope' in globalThis);
}

/** 32 random bits. Not from `Math.random`, which the app may have seeded or stubbed. */
export function randomBits(): number {
  return (
    globalThis.crypto?.getRandomValues?.(new Uint32Array(1))[0] ?? (Math.random() * 2 ** 32) >>> 0
  );
}

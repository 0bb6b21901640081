// A runtime that only winds up the counters: what the emitted code costs by itself.
export * from '../../dist/esm/runtime/internal.js';

const books = { floor: 0 };

export const throttledSite = () => ({ left: 0, books });
export const begin = (gate) => void (gate.left = 127);
export function miss() {}

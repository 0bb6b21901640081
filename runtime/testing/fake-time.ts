/** Fake timers skip the waits, and most also stop the clock. Gives the kind that is on, if any. */
export function findFakeTimers(): string | undefined {
  if ('__pwClock' in globalThis) return "Playwright's page.clock";
  const { setTimeout, setInterval, setImmediate, clearTimeout, performance } = globalThis;
  const timers: unknown[] = [setTimeout, setInterval, setImmediate];
  const read = (owner: unknown, key: string): unknown => Reflect.get(Object(owner), key);
  // Jest and Vitest both use @sinonjs/fake-timers, which marks what it replaces.
  if ([...timers, performance].some((fake) => read(fake, 'clock'))) return 'fake timers';
  if (timers.some((fake) => /^bound #(createTimer|set)/.test(String(read(fake, 'name')))))
    return 'the fake timers of node:test';
  // A spy on one of these is no fake.
  if ([setTimeout, setInterval, clearTimeout].every((fake) => read(fake, '_isMockFunction')))
    return "Jest's legacy fake timers";
}

let answer: boolean | undefined;

/** True where DevTools may read the timeline. jsdom and its kin have a `location` too. */
export function inBrowser(): boolean {
  return (answer ??= 'location' in globalThis && !isEmulated());
}

function isEmulated(): boolean {
  try {
    // Read so that bundlers add no polyfill. Electron and NW.js are Node and Chromium at once.
    const { versions } = Object(Reflect.get(globalThis, 'process')) as Partial<NodeJS.Process>;
    if (versions?.node && !versions.chrome && !versions.chromium) return true;
    return /jsdom|HappyDOM/.test(navigator.userAgent);
  } catch {
    return false;
  }
}

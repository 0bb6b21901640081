/** Waits for the page's scripts, so that one which makes the name only if it is free still can. */
export function offerToConsole(value: object): void {
  const offer = () => {
    if ('tracemark' in globalThis) return;
    Reflect.defineProperty(globalThis, 'tracemark', { value, writable: true, configurable: true });
  };
  if (document.readyState === 'complete') offer();
  else addEventListener('load', offer, { once: true });
}

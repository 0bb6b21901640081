import { escapeControls } from './text.js';

/** Never throws, though test setups make `console.warn` do so. */
export function warn(message: string): void {
  try {
    console.warn('tracemark: %s', escapeControls(message));
  } catch {
    // The runtime never throws into traced code.
  }
}

const printed = /* @__PURE__ */ new Set<string>();

export function warnOnce(message: string): void {
  if (printed.has(message)) return;
  printed.add(message);
  warn(message);
}

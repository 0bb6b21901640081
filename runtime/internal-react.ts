// What compiled code calls in place of an annotated element. Not public API.
import { elementTracer } from './react/stand-in.js';
import { Timer } from './react/timer.js';

export const element = /* @__PURE__ */ elementTracer(Timer);

// What compiled code calls in place of an annotated element. Not public API.
import { elementTracer } from './stand-in.js';
import { Timer } from './timer.js';

export const element = /* @__PURE__ */ elementTracer(Timer);

// What compiled Server Components call in place of an annotated element. Not public API.
import { ServerTimer } from './react/server-timer.js';
import { elementTracer } from './react/stand-in.js';

export const element = /* @__PURE__ */ elementTracer(ServerTimer);

// What compiled Server Components call in place of an annotated element. Not public API.
import { ServerTimer } from './server-timer.js';
import { elementTracer } from './stand-in.js';

export const element = /* @__PURE__ */ elementTracer(ServerTimer);

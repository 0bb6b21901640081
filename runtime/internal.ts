// What compiled code calls. Not public API, but builds made by one release run against the next:
// add helpers, and keep the meaning of those that are here.
export { describe } from './describe.js';
export { fail } from './failure.js';
export { exitAsync, exitPlain, returned } from './results.js';
export { site } from './sites.js';
export { enter, exit } from './spans.js';
export { disposable, iterate, suspender } from './stepping.js';
export { resume, suspend } from './suspension.js';
export { adopt } from './timed-call.js';

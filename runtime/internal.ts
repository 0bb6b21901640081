// What compiled code calls. Not public API, but builds made by one release run against the next:
// add helpers, and keep the meaning of those that are here.
export { describe } from './compiled/describe.js';
export { fail } from './compiled/failure.js';
export { exitAsync, exitPlain, returned } from './compiled/returns.js';
export { fixedSite, site } from './core/sites.js';
export { enter, exit } from './core/spans.js';
export { disposable, iterate, suspender } from './compiled/engine-suspensions.js';
export { resume, suspend } from './compiled/suspension.js';
export { adopt } from './manual/timed-call.js';
export { awaited, begin, leave, miss } from './throttle/calls.js';
export { autoSite } from './throttle/hint.js';
export { thinnedSite, throttledSite } from './throttle/trial.js';

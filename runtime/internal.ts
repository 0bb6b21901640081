// What compiled code calls. Not public API, but builds made by one release run against the next:
// add helpers, and keep the meaning of those that are here.
import { describe } from './compiled/describe.js';
import { disposable, iterate, suspender } from './compiled/engine-suspensions.js';
import { fail } from './compiled/failure.js';
import { exitAsync, exitPlain, returned } from './compiled/returns.js';
import { resume, suspend } from './compiled/suspension.js';
import { fixedSite, site } from './core/sites.js';
import { enter, exit } from './core/spans.js';
import { adopt } from './manual/timed-call.js';
import { awaited, begin, leave, miss } from './throttle/calls.js';
import { autoSite } from './throttle/hint.js';
import { thinnedSite, throttledSite } from './throttle/trial.js';

export {
  adopt,
  autoSite,
  awaited,
  begin,
  describe,
  disposable,
  enter,
  exit,
  exitAsync,
  exitPlain,
  fail,
  fixedSite,
  iterate,
  leave,
  miss,
  resume,
  returned,
  site,
  suspend,
  suspender,
  thinnedSite,
  throttledSite,
};

/** All of them under one name, for a dev server that pays for each name that a file imports. */
export const helpers = {
  adopt,
  autoSite,
  awaited,
  begin,
  describe,
  disposable,
  enter,
  exit,
  exitAsync,
  exitPlain,
  fail,
  fixedSite,
  iterate,
  leave,
  miss,
  resume,
  returned,
  site,
  suspend,
  suspender,
  thinnedSite,
  throttledSite,
};

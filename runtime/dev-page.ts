// What the Next.js and Vite dev servers add to a page. Loading it starts it.
import { offerToConsole } from './client/console-global.js';
import { showServerSpans } from './client/show-server-spans.js';
// By name: a namespace object would be built beside the main entry, and defeat its tree shaking.
import {
  configure,
  mark,
  measure,
  record,
  report,
  reset,
  sendTo,
  start,
  subscribe,
  summary,
  trace,
} from './index.js';

if (typeof document === 'object') {
  showServerSpans();
  offerToConsole({
    configure,
    mark,
    measure,
    record,
    report,
    reset,
    sendTo,
    start,
    subscribe,
    summary,
    trace,
  });
}

// With no export, the build takes this file for CommonJS, and makes every module under it lazy.
export {};

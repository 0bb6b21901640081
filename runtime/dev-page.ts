// What the Next.js and Vite dev servers add to a page. Loading it starts it.
import { offerToConsole } from './client/console-global.js';
import { showServerSpans } from './client/show-server-spans.js';
import * as tracemark from './index.js';

if (typeof document === 'object') {
  showServerSpans();
  offerToConsole(tracemark);
}

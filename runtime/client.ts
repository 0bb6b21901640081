export { showServerSpans } from './client/show-server-spans.js';

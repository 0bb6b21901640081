// What `profile(page)` puts in each document. Its CommonJS build is read as text.
export { startAgent } from './testing/page/agent.js';

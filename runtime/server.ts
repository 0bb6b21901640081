export { traceRequests, type RequestOptions } from './server/trace-requests.js';

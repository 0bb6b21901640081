export * from './index.js';
export * as marky from './marky/drop-in.js';

export * from './index.js';
export * as marky from './marky.js';

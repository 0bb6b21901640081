export { clear, default, getEntries, mark, stop } from './marky/drop-in.js';

export type { Budget, Failure, Limits } from './testing/budget.js';
export { profile, type PageOptions, type PlaywrightPage } from './testing/profile.js';
export type { Run } from './testing/run.js';

// Budgets as pure functions, for `profile()` and for the command.
export { checkBudget, formatFailures } from './budget/check.js';
export type { Budget, Caller, Evidence, Failure, Limits } from './budget/model.js';
export { validateBudget } from './budget/validate.js';

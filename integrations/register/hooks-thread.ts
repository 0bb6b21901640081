// The entry that `module.register` loads into Node's thread for hooks.
import type { ResolvedOptions } from '../compile.js';
import { createHooks } from './hooks.js';
import { finishAsync, type Hooks } from './host.js';
import { createTracer } from './tracer.js';

export interface ThreadData {
  options: ResolvedOptions;
  requiredEntry?: string;
}

let hooks: Hooks;

export function initialize({ options, requiredEntry }: ThreadData): void {
  hooks = createHooks(createTracer(options), { requiredEntry });
}

export const resolve = (...args: Parameters<Hooks['resolve']>) =>
  finishAsync(hooks.resolve(...args));

export const load = (...args: Parameters<Hooks['load']>) => finishAsync(hooks.load(...args));

// Registers the hooks for `import`, in the way that suits this Node.
import { register } from 'node:module';
import type { ResolvedOptions } from '../compile.js';
import { findRequiredEntry, keepRunMainOnCommonJs } from './entry.js';
import type { ThreadData } from './hooks-thread.js';
import { createHooks } from './hooks.js';
import { hasSoundSyncHooks, registerSync } from './host.js';
import { builtUrl } from './location.js';
import type { Tracer } from './tracer.js';

export function traceModules(tracer: Tracer, options: ResolvedOptions): void {
  keepRunMainOnCommonJs();
  const requiredEntry = findRequiredEntry();
  const startThread = (data: ThreadData) => register(builtUrl('hooks-thread'), { data });
  if (!hasSoundSyncHooks()) return startThread({ options, requiredEntry });

  let hasJoined = false;
  const joinHooksThread = () => {
    if (hasJoined) return false;
    hasJoined = true;
    startThread({ options });
    return true;
  };
  registerSync(createHooks(tracer, { requiredEntry, joinHooksThread }));
}

// Registers the hooks for `import`, in the way that suits this Node.
import Module from 'node:module';
import type { ResolvedOptions } from '../compile.js';
import { findRequiredEntry, keepRunMainOnCommonJs } from './entry.js';
import type { ThreadData } from './hooks-thread.js';
import { createHooks } from './hooks.js';
import { HAS_SOUND_SYNC_HOOKS, registerSync } from './host.js';
import { builtUrl } from './location.js';
import { readsInThisThread, traceLoaderReads } from './node-20.js';
import type { Tracer } from './tracer.js';

export function traceModules(tracer: Tracer, options: ResolvedOptions): void {
  keepRunMainOnCommonJs();
  const requiredEntry = findRequiredEntry();
  const { register } = Module;
  let hasJoined = false;
  const joinHooksThread = (data: ThreadData = { options }) => {
    if (hasJoined) return false;
    hasJoined = true;
    register(builtUrl('hooks-thread'), { data });
    return true;
  };

  if (HAS_SOUND_SYNC_HOOKS) registerSync(createHooks(tracer, { requiredEntry, joinHooksThread }));
  else if (!requiredEntry && readsInThisThread()) traceLoaderReads(tracer, joinHooksThread);
  else joinHooksThread({ options, requiredEntry });
}

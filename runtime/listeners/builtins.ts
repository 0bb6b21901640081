import type * as AsyncHooks from 'node:async_hooks';
import type * as DiagnosticsChannel from 'node:diagnostics_channel';
import type * as Fs from 'node:fs';
import { nodeProcess } from '../core/host.js';

interface Builtins {
  async_hooks: typeof AsyncHooks;
  diagnostics_channel: typeof DiagnosticsChannel;
  fs: typeof Fs;
}

/** A module of Node's with no import, which would keep the runtime out of browser and edge bundles. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  const node = nodeProcess();
  return (node?.getBuiltinModule?.(name) ?? node?.mainModule?.require(name)) as
    Builtins[Name] | undefined;
}

// Node 20 runs hooks for `import` in a thread, which even with empty hooks costs more than all else
// here together. Its loader reads by `fs.promises.readFile`, and no release will change that now.
// So we answer those reads, and start the thread only when something needs it.
import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { seesTracemark } from '../runtime-location.js';
import { fileOf, hasLoaderFlag } from './host.js';
import { linkByUrl } from './runtime.js';
import { readSource, type Tracer } from './tracer.js';

/** Whether this is Node 20, and nobody has moved its loader to the thread. */
export function readsInThisThread(): boolean {
  const loaded = (Reflect.get(process, 'moduleLoadList') ?? []) as string[];
  return (
    process.versions.node.startsWith('20.') &&
    !hasLoaderFlag() &&
    !loaded.includes('NativeModule internal/modules/esm/hooks')
  );
}

export function traceLoaderReads(tracer: Tracer, startThread: () => void): void {
  const { readFile } = fs.promises;
  const read = async (file: string, url: URL) => {
    const original = readSource(file);
    if (original === undefined) return readFile(url);
    // Only a hook can resolve the user's own import of a tracemark that is not installed.
    if (/['"]tracemark['"/]/.test(original) && !seesTracemark(path.dirname(file))) startThread();
    const traced = tracer.trace(file, original);
    return Buffer.from(traced ? linkByUrl(traced) : original);
  };
  const replacement = (...args: Parameters<typeof readFile>) => {
    const [url] = args;
    if (args.length > 1 || !(url instanceof URL) || !isCalledByLoader(replacement))
      return readFile(...args);
    const file = fileOf(url.href);
    return file && tracer.takes(file) ? read(file, url) : readFile(url);
  };
  Object.defineProperty(replacement, 'name', { value: readFile.name });
  Reflect.set(fs.promises, 'readFile', replacement);

  // Ours go in before another's hooks, to see each file before they do.
  const { register } = Module;
  Reflect.set(Module, 'register', (...args: unknown[]) => {
    startThread();
    return Reflect.apply(register, Module, args) as unknown;
  });
  Module.syncBuiltinESMExports();
}

/** A program that reads one of its own files must get what is on disk. */
function isCalledByLoader(callee: (...args: never[]) => unknown): boolean {
  const { stackTraceLimit, prepareStackTrace } = Error;
  const holder: { stack?: unknown } = {};
  Reflect.set(Error, 'stackTraceLimit', 1);
  Reflect.set(Error, 'prepareStackTrace', (_: Error, [site]: NodeJS.CallSite[]) =>
    site?.getFileName(),
  );
  Error.captureStackTrace(holder, callee);
  const caller = holder.stack;
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  return caller === 'node:internal/modules/esm/load';
}

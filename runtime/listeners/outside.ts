// Frameworks know their requests by async context, and treat the timers, `fetch`, random numbers
// and logging in one as that request's. Listeners and exporters belong to none.
import type { AsyncLocalStorage, AsyncResource } from 'node:async_hooks';
import { builtin } from './builtins.js';

export type Outside = <Result>(work: () => Result) => Result;

type Storage = typeof AsyncLocalStorage;

/** Gives a function that runs work at once, where every `AsyncLocalStorage` is empty. */
export function createOutside(): Outside {
  const enter = findEmptyContext();
  if (!enter) return (work) => work();
  return (work) => {
    let began = false;
    try {
      return enter(() => ((began = true), work()));
    } catch (thrown) {
      if (began) throw thrown;
      // Some edge hosts refuse a context once the request that made it is over.
      return work();
    }
  };
}

function findEmptyContext(): Outside | undefined {
  try {
    const hooks = builtin('async_hooks');
    if (hooks) return emptied(new hooks.AsyncResource('tracemark', { requireManualDestroy: true }));
    const Storage = Reflect.get(globalThis, 'AsyncLocalStorage') as Storage | undefined;
    return Storage && fromStorageAlone(Storage);
  } catch {
    // A host with no async context has none to leave.
  }
}

/**
 * A resource takes the context in which it is made, which may be a request's already, and no API
 * gives an empty one. Node keeps that context under symbols: one for each storage up to Node 22,
 * then one frame. Where there are no such symbols, the context of this call stays.
 */
function emptied(resource: AsyncResource): Outside {
  for (const key of Object.getOwnPropertySymbols(resource)) {
    if (/store|context/i.test(String(key))) Reflect.set(resource, key, undefined);
  }
  return (work) => resource.runInAsyncScope(work);
}

/** For an edge sandbox, which has that one class of Node's. */
function fromStorageAlone(Storage: Storage): Outside {
  // Up to Node 22, a storage in use is shown each new resource, such as the one in a snapshot.
  let resource: AsyncResource | undefined;
  const witness = Object.assign(new Storage(), {
    _propagate: (created: AsyncResource) => (resource = created),
  });
  witness.run(true, () => Storage.snapshot());
  witness.disable();
  if (resource) return emptied(resource);

  // After that, only the storages in sight can be left. Next.js keeps its own on the global object.
  const storages = Object.getOwnPropertySymbols(globalThis)
    .map((key): unknown => Object.getOwnPropertyDescriptor(globalThis, key)?.value)
    .filter((value) => value instanceof Storage);
  const leave = ([first, ...rest]: typeof storages): Outside =>
    first ? first.run(undefined, leave, rest) : Storage.snapshot();
  return leave(storages);
}

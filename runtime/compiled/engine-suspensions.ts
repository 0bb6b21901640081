// `for await`, `yield*` and `await using` suspend inside the engine, right after it calls a method
// of the user's object. A stand-in forwards each call and returns the very same result, so the
// span can run during the call and be suspended after it, with no promise and no tick added.
import type { Span } from '../core/model.js';
import { hasThen, isNativePromise, observe } from './promises.js';
import { reachYield, resume, suspend } from './suspension.js';

type Members = Record<PropertyKey, unknown>;

/** Stands in for the subject of a `for await` or, when `yielding`, of a `yield*`. */
export function iterate(
  span: Span | undefined,
  source: unknown,
  isAsync: boolean,
  yielding?: boolean,
): unknown {
  if (!span || source == null) return source;
  const [key, open] = findMethod(source, isAsync && Symbol.asyncIterator, Symbol.iterator);
  if (typeof open !== 'function') return source;
  const isAtYield = (step: unknown) =>
    !!yielding && (key === Symbol.iterator || !yieldsWhenSettled(span, step));
  return {
    [key]() {
      const iterator = Reflect.apply(open, source, []) as Members;
      if (Object(iterator) !== iterator) return iterator;
      const forward = (name: string) => forwarded(span, iterator, iterator[name], isAtYield);
      return {
        next: forward('next'),
        get return() {
          return forward('return');
        },
        get throw() {
          return forward('throw');
        },
      };
    },
  };
}

/** Stands in for a resource of a block that holds an `await using`. */
export function disposable(span: Span | undefined, resource: unknown, isAsync: boolean): unknown {
  if (!span || Object(resource) !== resource) return resource;
  const asyncKey = isAsync && wellKnownSymbol('asyncDispose');
  const [key, dispose] = findMethod(resource, asyncKey, wellKnownSymbol('dispose'));
  return typeof dispose === 'function' ? { [key]: forwarded(span, resource, dispose) } : resource;
}

/** Disposed of first, it suspends the span even where every resource is `null`. */
export function suspender(span: Span | undefined): unknown {
  return { [wellKnownSymbol('dispose')]: () => void suspend(span) };
}

/** Reads as the engine does: the second key only if the first gives nothing. */
function findMethod(owner: unknown, asyncKey: symbol | false, key: symbol): [symbol, unknown] {
  const method = asyncKey ? (owner as Members)[asyncKey] : undefined;
  return asyncKey && method != null ? [asyncKey, method] : [key, (owner as Members)[key]];
}

function forwarded(
  span: Span,
  owner: unknown,
  method: unknown,
  isAtYield?: (result: unknown) => boolean,
): unknown {
  if (typeof method !== 'function') return method;
  return (...args: unknown[]): unknown => {
    let result: unknown;
    resume(span);
    try {
      return (result = Reflect.apply(method, owner, args));
    } finally {
      suspend(span, undefined, isAtYield?.(result));
    }
  };
}

/**
 * An async `yield*` first waits for its delegate's step, and only then for the consumer. The engine
 * is about to handle that promise anyway, so watching it hides no rejection.
 */
function yieldsWhenSettled(span: Span, step: unknown): boolean {
  const onStep = (result: unknown) => {
    try {
      if (!Object.getOwnPropertyDescriptor(result, 'done')?.value) reachYield(span);
    } catch {
      // What is no iterator result is the engine's to refuse.
    }
  };
  return hasThen(step) && isNativePromise(step) && observe(step, onStep, () => {});
}

/** Compilers' helpers use the registered symbol where the engine has none. */
function wellKnownSymbol(name: 'dispose' | 'asyncDispose'): symbol {
  return (Symbol as Partial<Record<typeof name, symbol>>)[name] ?? Symbol.for(`Symbol.${name}`);
}

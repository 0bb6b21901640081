// The one place where a user's function is replaced: by the run-time decorator.
import { state } from '../core/state.js';
import { toText } from '../core/text.js';
import type { TraceOptions } from '../core/types.js';
import { warnOnce } from '../core/warn.js';
import { shareMetadata } from './metadata.js';
import { namedSite } from './named-sites.js';
import { timeCall } from './timed-call.js';

export type Method = (this: unknown, ...args: unknown[]) => unknown;
export type Role = 'value' | 'get' | 'set';

/** Is `in` a function of tracemark's making, which is never wrapped again. */
export const WRAPPED = /* @__PURE__ */ Symbol.for('tracemark.wrapped');

export function wrapMember(
  member: unknown,
  options: TraceOptions,
  key: PropertyKey,
  role: Role,
  home?: unknown,
): unknown {
  if (typeof member !== 'function' || WRAPPED in member) return member;
  let name = options.name;
  // A proxy shows the function's own name, length, kind and properties.
  const wrapper = new Proxy(member as Method, {
    has: (target, property) => property === WRAPPED || property in target,
    apply(target, self: unknown, args: unknown[]) {
      const call = () => Reflect.apply(target, self, args);
      if (!state.enabled) return call();
      // A standard decorator is not told its class, so the first call has to show it.
      name ??= memberName(className(home ?? self, key), key, role);
      return timeCall(namedSite(name, options), options, target, call);
    },
  });
  if (shareMetadata(member, wrapper)) return wrapper;
  warnUntraced(
    'methods',
    'this Reflect metadata library cannot copy what other decorators recorded to a wrapper',
  );
  return member;
}

export function warnUntraced(subject: string, cause: string): void {
  warnOnce(
    `@trace leaves ${toText(subject) || 'a class'} untraced: ${cause}. Compile with a tracemark plugin and give @trace literal arguments, which needs no wrapper.`,
  );
}

/** The name of the class that declares `key`, seen from an instance, prototype or subclass. */
export function className(holder: unknown, key: PropertyKey): string {
  try {
    let home = holder as object | null;
    while (home && !Object.hasOwn(home, key)) home = Object.getPrototypeOf(home) as object | null;
    const owner = home ?? (holder as object);
    return (typeof owner === 'function' ? owner : owner.constructor).name;
  } catch {
    return '';
  }
}

export function memberName(owner: string, key: PropertyKey, role: Role): string {
  const member = typeof key === 'symbol' ? `[${key.description}]` : `${owner && '.'}${key}`;
  return `${role === 'value' ? '' : `${role} `}${owner}${member}`;
}

import { namedSite } from './named-sites.js';
import { state } from './state.js';
import { timeCall } from './timed-call.js';
import type { TraceOptions } from './types.js';

type Method = (this: unknown, ...args: unknown[]) => unknown;
type Role = 'value' | 'get' | 'set';

/** Fits a class, method, accessor or function field, under TC39 and `experimentalDecorators`. */
export interface TraceDecorator {
  (value: unknown, context: DecoratorContext): void;
  (target: object, key: string | symbol, descriptor?: PropertyDescriptor): void;
  (target: abstract new (...args: never[]) => unknown): void;
}

export interface Trace extends TraceDecorator {
  (name?: string, options?: TraceOptions): TraceDecorator;
  (options: TraceOptions): TraceDecorator;
}

const ROLES: Role[] = ['value', 'get', 'set'];
const WRAPPED = /* @__PURE__ */ Symbol.for('tracemark.wrapped');

/**
 * With literal arguments the plugins compile this away and rewrite the body in place. What
 * follows serves other arguments and builds without a plugin, and has to wrap.
 */
export const trace = ((...args: unknown[]): unknown => {
  if (isDecoration(args)) return decorate({}, args);
  const [first, second] = args as [string | TraceOptions | undefined, TraceOptions | undefined];
  const options = typeof first === 'string' ? { ...second, name: first } : { ...first, ...second };
  return (...decoration: unknown[]) => decorate(options, decoration);
}) as Trace;

function isDecoration([first, second]: unknown[]): boolean {
  const isKey = ['string', 'symbol', 'number'].includes(typeof second);
  return typeof first === 'function' || isKey || isContext(second);
}

function isContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

function decorate(options: TraceOptions, [target, key, descriptor]: unknown[]): unknown {
  if (isContext(key)) return decorateStandard(options, target, key);
  if (key === undefined) return decorateClass(options, target as Method);
  return decorateLegacy(
    options,
    target as object,
    key as PropertyKey,
    descriptor as LegacyDescriptor,
  );
}

function decorateStandard(
  options: TraceOptions,
  value: unknown,
  context: DecoratorContext,
): unknown {
  if (context.kind === 'class') return decorateClass(options, value as Method);
  const wrapField = function (this: unknown, initial: unknown) {
    return wrapMember(initial, options, context.name, 'value', this);
  };
  if (context.kind === 'field') return wrapField;
  if (context.kind === 'accessor') return { init: wrapField };
  const role = ({ method: 'value', getter: 'get', setter: 'set' } as const)[context.kind];
  return wrapMember(value, options, context.name, role);
}

/** Babel describes a field with an `initializer`; TypeScript passes no descriptor for one. */
type LegacyDescriptor = (PropertyDescriptor & { initializer?: Method | null }) | undefined;

function decorateLegacy(
  options: TraceOptions,
  home: object,
  key: PropertyKey,
  descriptor: LegacyDescriptor,
) {
  const wrapField = (value: unknown) => wrapMember(value, options, key, 'value', home);
  if (descriptor?.initializer) {
    const { initializer } = descriptor;
    return {
      ...descriptor,
      initializer(this: unknown) {
        return wrapField(initializer.call(this));
      },
    };
  }
  const existing = descriptor ?? Object.getOwnPropertyDescriptor(home, key);
  if (existing)
    return wrapDescriptor(existing, (role) => wrapMember(existing[role], options, key, role, home));
  return {
    configurable: true,
    set(this: object, initial: unknown) {
      const field = {
        value: wrapField(initial),
        writable: true,
        enumerable: true,
        configurable: true,
      };
      Object.defineProperty(this, key, field);
    },
  };
}

/** Reaches methods and accessors. The constructor and fields would need another class. */
function decorateClass({ name, ...options }: TraceOptions, constructor: Method): void {
  for (const home of [constructor, constructor.prototype as object]) {
    for (const key of Reflect.ownKeys(home)) {
      const descriptor = Object.getOwnPropertyDescriptor(home, key)!;
      if (key === 'constructor' || !descriptor.configurable) continue;
      const wrapped = wrapDescriptor(descriptor, (role) => {
        const member: unknown = descriptor[role];
        // A static field may hold a class, which a wrapper could not construct.
        if (descriptor.enumerable) return member;
        const memberOptions = { ...options, name: memberName(name ?? constructor.name, key, role) };
        return wrapMember(member, memberOptions, key, role);
      });
      Object.defineProperty(home, key, wrapped);
    }
  }
}

function wrapDescriptor(
  descriptor: PropertyDescriptor,
  wrap: (role: Role) => unknown,
): PropertyDescriptor {
  const roles = ROLES.filter((role) => role in descriptor);
  return { ...descriptor, ...Object.fromEntries(roles.map((role) => [role, wrap(role)])) };
}

function wrapMember(
  member: unknown,
  options: TraceOptions,
  key: PropertyKey,
  role: Role,
  home?: unknown,
) {
  if (typeof member !== 'function' || WRAPPED in member) return member;
  let name = options.name;
  // A proxy shows the function's own name, length, kind and properties.
  return new Proxy(member as Method, {
    has: (target, property) => property === WRAPPED || property in target,
    apply(target, self: unknown, args: unknown[]) {
      const call = () => Reflect.apply(target, self, args);
      if (!state.enabled) return call();
      // A standard decorator is not told its class, so the first call has to show it.
      name ??= memberName(className(home ?? self, key), key, role);
      return timeCall(namedSite(name, options), options, target, call);
    },
  });
}

/** The name of the class that declares `key`, seen from an instance, prototype or subclass. */
function className(holder: unknown, key: PropertyKey): string {
  try {
    let home = holder as object | null;
    while (home && !Object.hasOwn(home, key)) home = Object.getPrototypeOf(home) as object | null;
    const owner = home ?? (holder as object);
    return (typeof owner === 'function' ? owner : owner.constructor).name;
  } catch {
    return '';
  }
}

function memberName(owner: string, key: PropertyKey, role: Role): string {
  const member = typeof key === 'symbol' ? `[${key.description}]` : `${owner && '.'}${key}`;
  return `${role === 'value' ? '' : `${role} `}${owner}${member}`;
}

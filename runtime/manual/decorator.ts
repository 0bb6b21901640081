import type { TraceOptions } from '../core/types.js';
import {
  className,
  memberName,
  warnUntraced,
  WRAPPED,
  wrapMember,
  type Method,
  type Role,
} from './wrap-member.js';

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
const LOCKED = 'its class does not let it be replaced';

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
): LegacyDescriptor {
  const wrap = (member: unknown, role: Role = 'value') =>
    wrapMember(member, options, key, role, home);
  const initializer = descriptor?.initializer;
  if (initializer) {
    descriptor.initializer = function () {
      return wrap(initializer.call(this));
    };
    return descriptor;
  }
  const installed = Object.getOwnPropertyDescriptor(home, key);
  if (descriptor?.get && typeof installed?.value === 'function') {
    const cause = 'a decorator below it has turned the method into a getter';
    warnUntraced(memberName(className(home, key), key, 'value'), cause);
    return descriptor;
  }
  const given = descriptor ?? installed;
  const changes = given ? wrappersOf(given, wrap) : fieldAccessor(home, key, wrap);
  // Later decorators may read the member from the class, before the descriptor is put there.
  const isInstalled = !descriptor || ROLES.every((role) => descriptor[role] === installed?.[role]);
  if (isInstalled && !Reflect.defineProperty(home, key, changes)) {
    warnUntraced(memberName(className(home, key), key, 'value'), LOCKED);
    return descriptor;
  }
  // In place, as helpers that combine decorators ignore what each one returns.
  return descriptor && Object.assign(descriptor, changes);
}

/** Catches the assignment by which TypeScript sets a field, and hides nothing that is inherited. */
function fieldAccessor(
  home: object,
  key: PropertyKey,
  wrap: (member: unknown) => unknown,
): PropertyDescriptor {
  const inherited = (Object.getPrototypeOf(home) as object | null) ?? {};
  function get(this: object): unknown {
    return Reflect.get(inherited, key, this);
  }
  function set(this: object, value: unknown) {
    Reflect.set(inherited, key, wrap(value), this);
  }
  for (const accessor of [get, set]) Object.assign(accessor, { [WRAPPED]: true });
  return { configurable: true, get, set };
}

/** Reaches methods and accessors. The constructor and fields would need another class. */
function decorateClass({ name, ...options }: TraceOptions, constructor: Method): void {
  const owner = name ?? constructor.name;
  let hasMembers = false;
  for (const home of [constructor, constructor.prototype as object]) {
    for (const key of Reflect.ownKeys(home)) {
      const descriptor = Object.getOwnPropertyDescriptor(home, key)!;
      // Compiled to ES5, a method is enumerable too. A static field may hold a class.
      const isField = descriptor.enumerable && (home === constructor || !descriptor.value);
      if (key === 'constructor' || isField) continue;
      const changes = wrappersOf(descriptor, (member, role) => {
        hasMembers = true;
        return wrapMember(member, { ...options, name: memberName(owner, key, role) }, key, role);
      });
      if (!Reflect.defineProperty(home, key, changes)) warnUntraced(owner, LOCKED);
    }
  }
  if (!hasMembers) warnUntraced(owner, 'the class that it was given has no method of its own');
}

function wrappersOf(
  descriptor: PropertyDescriptor,
  wrap: (member: unknown, role: Role) => unknown,
): PropertyDescriptor {
  const roles = ROLES.filter((role) => typeof descriptor[role] === 'function');
  return Object.fromEntries(roles.map((role) => [role, wrap(descriptor[role], role)]));
}

// `Reflect.defineMetadata` files what a decorator records under the function's identity, which a
// wrapper does not share. NestJS keeps routes and guards there.

type Write = ((...args: unknown[]) => unknown) & { [TWINS]?: Twins };
/** Each wrapper's function, and each function's latest wrapper. */
type Twins = WeakMap<object, object>;

interface MetadataStore {
  defineMetadata?: Write;
  deleteMetadata?: Write;
  getOwnMetadata(key: unknown, target: object): unknown;
  getOwnMetadataKeys?(target: object): unknown[];
}

/** Registered, so that all copies of the runtime share one mirror. */
const TWINS = /* @__PURE__ */ Symbol.for('tracemark.twins');

/** Makes the two read the same, now and after later records on either. False if it cannot. */
export function shareMetadata(original: object, wrapper: object): boolean {
  const store = Reflect as unknown as MetadataStore;
  if (!store.defineMetadata) return true;
  if (!store.getOwnMetadataKeys) return false;
  for (const key of store.getOwnMetadataKeys(original))
    store.defineMetadata(key, store.getOwnMetadata(key, original), wrapper);
  const mirrors = [mirror(store, 'defineMetadata', 2), mirror(store, 'deleteMetadata', 1)];
  if (mirrors.includes(undefined)) return false;
  for (const twins of mirrors) twins!.set(original, wrapper).set(wrapper, original);
  return true;
}

/** A decorator that ran before ours may hold on to the function, and one after it has the wrapper. */
function mirror(
  store: MetadataStore,
  name: 'defineMetadata' | 'deleteMetadata',
  targetIndex: number,
): Twins | undefined {
  const write = store[name];
  if (write?.[TWINS]) return write[TWINS];
  const twins: Twins = new WeakMap();
  if (!write) return twins;
  const mirrored = new Proxy(write, {
    get: (target, key): unknown => (key === TWINS ? twins : Reflect.get(target, key)),
    apply(target, self, args: unknown[]) {
      const twin = twins.get(args[targetIndex] as object);
      if (twin) Reflect.apply(target, self, Object.assign([...args], { [targetIndex]: twin }));
      return Reflect.apply(target, self, args);
    },
  });
  return Reflect.set(store, name, mirrored) ? twins : undefined;
}

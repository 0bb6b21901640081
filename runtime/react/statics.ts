/** What React itself reads from a type. On a stand-in it would take effect twice, or warn. */
const REACT_STATICS =
  /^(\$\$\w+|render|type|compare|propTypes|(childC|c)ontextTypes?|getDerivedStateFrom\w+|getDefaultProps)$/;

interface Wrapper {
  render?: unknown;
  type?: unknown;
}

/** What a parent may read from `child.type`: `displayName`, `muiName`, `defaultProps` and such. */
export function staticsOf(type: unknown): Record<string, unknown> {
  const statics: Record<string, unknown> = {};
  const source = Object(type) as Record<string, unknown>;
  if (typeof type !== 'function' && !('render' in source) && !('compare' in source)) return statics;
  for (const key in source) if (!REACT_STATICS.test(key)) statics[key] = source[key];
  if (source.displayName) statics.displayName = source.displayName;
  return statics;
}

/** The function inside any `memo` and `forwardRef`. */
export function unwrap(type: unknown): unknown {
  if (typeof type !== 'object') return type;
  const { render, type: inner } = Object(type) as Wrapper;
  return render || inner ? unwrap(render ?? inner) : type;
}

export function nameOf(type: unknown): string {
  const inner = unwrap(type);
  if (typeof inner === 'string') return inner;
  return typeof inner === 'function' ? inner.name : '';
}

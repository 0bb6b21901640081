const MAX_NODES = 100_000;

/**
 * Calling a Server Component gives elements, and runs none of the async components among them.
 * That is where an N+1 query most often is. Gives the name of one such component, if there is any.
 */
export function findUnrendered(result: unknown): string | undefined {
  const nodes = new Set([result]);
  try {
    for (const node of nodes) {
      if (nodes.size > MAX_NODES) break;
      if (Array.isArray(node)) for (const item of node.slice(0, MAX_NODES)) nodes.add(item);
      if (!isElement(node)) continue;
      const { type, props } = node;
      if (Reflect.get(Object(type), Symbol.toStringTag) === 'AsyncFunction')
        return (type as () => unknown).name || 'Anonymous';
      for (const value of Object.values(props)) nodes.add(value);
    }
  } catch {
    // What cannot be read is no element.
  }
}

function isElement(node: unknown): node is { type: unknown; props: object } {
  const kind: unknown = Object.getOwnPropertyDescriptor(Object(node), '$$typeof')?.value;
  return typeof kind === 'symbol' && /^react\..*element$/.test(kind.description ?? '');
}

// Server Components have no effects, context or Profiler. But they are plain functions, so each
// one below the timer is called through a wrapper, and the entry ends with the last of them.
import { isValidElement, type ReactElement, type ReactNode } from 'react';
import { now } from '../core/clock.js';
import { state } from '../core/state.js';
import { copyElement } from './copy-element.js';
import { claim, startRendering, stopRendering } from './rendering.js';
import { report, type TimerProps, type Trace } from './trace.js';

type ServerComponent = ((...args: unknown[]) => unknown) & { displayName?: string };

interface Subtree {
  trace: Trace;
  start: number;
  render: number;
  self: number;
  /** Components that have not rendered yet. */
  pending: number;
  thrown: unknown[];
  /** React sends a node that occurs twice only once, and allows cycles. */
  followed: WeakMap<object, unknown>;
}

export function ServerTimer({ trace, children }: TimerProps): ReactNode {
  if (!trace || !state.enabled) return children;
  const followed = new WeakMap<object, unknown>();
  const subtree: Subtree = {
    trace,
    start: now(),
    render: 0,
    self: 0,
    pending: 1,
    thrown: [],
    followed,
  };
  const output = follow(subtree, children);
  settle(subtree);
  return output as ReactNode;
}

function settle(subtree: Subtree): void {
  const { trace, start, render, self, thrown } = subtree;
  if (--subtree.pending === 0)
    report(trace, { phase: 'server', start, end: now(), render, self, thrown });
}

/** The node with its Server Components wrapped. What holds none is returned as it is. */
function follow(subtree: Subtree, node: unknown): unknown {
  const { followed } = subtree;
  if (typeof node !== 'object' || !node) return node;
  try {
    if (!Array.isArray(node) && !isValidElement(node)) return node;
    if (!followed.has(node)) {
      followed.set(node, node);
      const copy = Array.isArray(node) ? followAll(subtree, node) : followElement(subtree, node);
      followed.set(node, copy);
    }
    return followed.get(node);
  } catch {
    // A value that cannot be read is React's to refuse.
    return node;
  }
}

function followAll(subtree: Subtree, nodes: unknown[]): unknown[] {
  const copies = nodes.map((node) => follow(subtree, node));
  return copies.some((copy, index) => !Object.is(copy, nodes[index])) ? copies : nodes;
}

function followElement(subtree: Subtree, element: ReactElement): ReactElement {
  const component = serverComponentOf(element.type);
  // Its props are for it alone to see. What it renders of them is followed then.
  if (component) return copyElement(element, { type: timed(subtree, component) });
  const props = element.props as Record<string, unknown>;
  let copy: typeof props | undefined;
  for (const [key, value] of Object.entries(props)) {
    const followed = follow(subtree, value);
    if (!Object.is(followed, value)) (copy ??= { ...props })[key] = followed;
  }
  return copy ? copyElement(element, { props: copy }) : element;
}

function serverComponentOf(type: unknown): ServerComponent | undefined {
  const wrapper = Object(type) as { $$typeof?: symbol; type?: unknown; render?: unknown };
  const kind = wrapper.$$typeof?.description;
  if (kind === 'react.memo') return serverComponentOf(wrapper.type);
  if (kind === 'react.forward_ref') return serverComponentOf(wrapper.render);
  const runsHere = typeof type === 'function' && (!kind || kind === 'react.server.reference');
  return runsHere ? (type as ServerComponent) : undefined;
}

function timed(subtree: Subtree, component: ServerComponent): ServerComponent {
  let settled = false;
  const settleOnce = () => {
    if (!settled) settle(subtree);
    settled = true;
  };
  const resolve = (output: unknown) => {
    const followed = settled ? output : follow(subtree, output);
    settleOnce();
    return followed;
  };
  const reject = (thrown: unknown) => {
    subtree.thrown.push(thrown);
    settleOnce();
    throw thrown;
  };
  const wrapper: ServerComponent = (...args) => {
    let output: unknown;
    try {
      output = callTimed(subtree, component, args);
    } catch (thrown) {
      // React calls a component that suspended again.
      if (isSuspension(thrown)) throw thrown;
      return reject(thrown);
    }
    return isPlainPromise(output) ? output.then(resolve, reject) : resolve(output);
  };
  Object.defineProperty(wrapper, 'name', { value: component.name });
  wrapper.displayName = component.displayName;
  subtree.pending++;
  return wrapper;
}

function callTimed(subtree: Subtree, component: ServerComponent, args: unknown[]): unknown {
  const rendering = startRendering();
  try {
    return component(...args);
  } finally {
    stopRendering(rendering);
    const figures = claim(rendering);
    subtree.render += figures.render;
    subtree.self += figures.self;
  }
}

/** React reads a promise with a `status` without waiting, and its own `then` returns nothing. */
function isPlainPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise && value.then === Promise.prototype.then && !('status' in value);
}

/** A thrown promise, or what `use()` throws in its place. */
function isSuspension(thrown: unknown): boolean {
  const { then, message } = Object(thrown) as Record<string, unknown>;
  if (typeof then === 'function') return true;
  return typeof message === 'string' && /^(Suspense Exception:|Minified .* #460;)/.test(message);
}

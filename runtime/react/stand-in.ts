// An annotated element keeps its key, ref and props, and only its type changes: to a stand-in,
// which renders the real element inside a timer.
import {
  createElement,
  forwardRef,
  isValidElement,
  version,
  type ComponentType,
  type ElementType,
  type ReactElement,
} from 'react';
import type { Reader } from '../describe.js';
import type { SiteRecord } from '../sites.js';
import { toText } from '../text.js';
import { copyElement, isDevelopment } from './copy-element.js';
import { nameOf, staticsOf } from './statics.js';
import { elementTrace, type TimerProps, type Trace } from './trace.js';

/** A symbol survives `cloneElement`, and a parent that lists the props does not see it. */
const ANNOTATION = Symbol('tracemark');

type Props = { [ANNOTATION]?: Annotation };

interface Annotation {
  trace: Trace | undefined;
  original: ReactElement;
  standIn: StandIn;
  /** The props that were handed out. Any others come from a parent's clone. */
  props: Props;
}

interface StandIn {
  component: object;
  /** The type to render for a parent that built a new element from `child.type`. */
  type: unknown;
}

export function elementTracer(Timer: ComponentType<TimerProps>) {
  // One for each type, not each site, so that React keeps state exactly where it would have.
  const byComponent = new WeakMap<object, StandIn>();
  const byTag = new Map<unknown, StandIn>();
  const byLikeness = new Map<string, WeakRef<StandIn>>();

  function standInFor(original: ReactElement, record: SiteRecord | null): StandIn {
    const type = original.type as object;
    const isTag = Object(type) !== type;
    let standIn = isTag ? byTag.get(type) : byComponent.get(type);
    // Fast Refresh replaces a component with a look-alike and keeps its state, which it can do
    // only if the stand-in stays.
    const likeness = !isTag && mayBeRefreshed(original) && likenessOf(type, record);
    if (!standIn) {
      standIn = (likeness && byLikeness.get(likeness)?.deref()) || createStandIn(Timer, type);
      standIn.type = type;
      Object.assign(standIn.component, staticsOf(type));
      (isTag ? byTag : byComponent).set(type, standIn);
    }
    if (likeness) byLikeness.set(likeness, new WeakRef(standIn));
    return standIn;
  }

  /** A `null` record gives the same tree, but reports nothing. */
  return function element<T>(record: SiteRecord | null, original: T, ...readers: Reader[]): T {
    try {
      if (!isValidElement<Props>(original) || !original.type) return original;
      const standIn = standInFor(original, record);
      const trace = record ? elementTrace(record, readers) : undefined;
      const props = { ...original.props };
      props[ANNOTATION] = { trace, original, standIn, props };
      return copyElement(original, { type: standIn.component, props }) as T;
    } catch {
      // A type whose statics cannot be read is still React's to render or refuse.
      return original;
    }
  };
}

function createStandIn(Timer: ComponentType<TimerProps>, type: unknown): StandIn {
  const refIsProp = !version.startsWith('18.');
  const render = (props: Props, ref: unknown) => {
    const { [ANNOTATION]: found, ...ownProps } = props;
    const annotation = found?.standIn === standIn ? found : undefined;
    const template = annotation?.original ?? createElement(standIn.type as ElementType);
    const children = copyElement(template, {
      key: null,
      // React skips an element whose props are the very same object as before.
      props: annotation?.props === props ? template.props : ownProps,
      ...(!refIsProp && { ref }),
    });
    return createElement(Timer, { trace: annotation?.trace, children });
  };
  Object.defineProperty(render, 'name', { value: nameOf(type) || 'Traced' });
  // React 19 copies the props of a `forwardRef`, and drops symbols.
  const standIn: StandIn = { type, component: refIsProp ? render : forwardRef(render) };
  return standIn;
}

function mayBeRefreshed(element: ReactElement): boolean {
  return (
    isDevelopment(element) &&
    '__REACT_DEVTOOLS_GLOBAL_HOOK__' in globalThis &&
    typeof WeakRef === 'function'
  );
}

/** What an edit leaves the same. Lines and columns move. */
function likenessOf(type: object, record: SiteRecord | null): string {
  const statics = Object.entries(staticsOf(type)).map(([key, value]) => `${key}=${toText(value)}`);
  return [record?.file, record?.name, nameOf(type), ...statics].join();
}

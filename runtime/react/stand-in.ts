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
import type { Reader } from '../compiled/describe.js';
import type { SiteRecord } from '../core/model.js';
import { copyElement } from './copy-element.js';
import { isRealReact, warnOfOtherLibrary } from './real-react.js';
import { inheritStandIn, mayBeRefreshed, ownerOf, type StandIn } from './refresh.js';
import { nameOf, staticsOf } from './statics.js';
import { elementTrace, type TimerProps, type Trace } from './trace.js';

/** A symbol survives `cloneElement`, and a parent that lists the props does not see it. */
const ANNOTATION = Symbol('tracemark');

type Props = { [ANNOTATION]?: Annotation };

interface Annotation {
  trace: Trace | undefined;
  original: ReactElement;
  standIn?: StandIn;
  /** The props that were handed out. Any others come from a parent's clone. */
  props: Props;
}

export function elementTracer(Timer: ComponentType<TimerProps>) {
  // One for each type, not each site, so that React keeps state exactly where it would have.
  const byComponent = new WeakMap<object, StandIn>();
  const byTag = new Map<unknown, StandIn>();
  const byOwnComponent = new WeakMap<object, StandIn>();
  const isTag = (type: unknown) => Object(type) !== type;
  const lookUp = (type: unknown) =>
    isTag(type) ? byTag.get(type) : byComponent.get(type as object);

  function standInFor(original: ReactElement, site: string | undefined): StandIn {
    const type = original.type as object;
    let standIn = lookUp(type);
    if (!standIn) {
      const statics = staticsOf(type);
      if (!isTag(type) && mayBeRefreshed(original))
        standIn = inheritStandIn(original, site, { byComponent, byOwnComponent });
      standIn ??= createStandIn(Timer, type);
      standIn.type = type;
      Object.assign(standIn.component, statics);
      (isTag(type) ? byTag : byComponent).set(type, standIn);
      byOwnComponent.set(standIn.component, standIn);
    }
    standIn.sites.add(site);
    return standIn;
  }

  /** A `null` record gives the same tree, but reports nothing. */
  return function element<T>(record: SiteRecord | null, original: T, ...readers: Reader[]): T {
    try {
      if (!isRealReact || !isValidElement<Props>(original)) {
        const isOthersElement = Object(original) === original && !Array.isArray(original);
        if (record && isOthersElement) warnOfOtherLibrary(record);
        return original;
      }
      if (!original.type) return original;
      const trace = record ? elementTrace(record, readers) : undefined;
      const props = { ...original.props };
      const annotation: Annotation = (props[ANNOTATION] = { trace, original, props });
      const choose = () => (annotation.standIn ??= standInFor(original, record?.name)).component;
      if (lookUp(original.type) || !mayBeRefreshed(original) || ownerOf(original))
        return copyElement(original, { type: choose(), props }) as T;
      // An edited module runs before React applies the edit, so the choice waits for a reader.
      // Statics that cannot be read must throw here, not there.
      staticsOf(original.type);
      return copyElement(original, {
        get type() {
          return choose();
        },
        props,
      }) as T;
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
  const component = refIsProp ? render : forwardRef(render);
  const standIn: StandIn = { type, component, sites: new Set() };
  return standIn;
}

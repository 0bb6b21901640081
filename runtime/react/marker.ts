import { createElement, Fragment, type ReactElement } from 'react';
import { useFlow } from './flow.js';
import type { TracingMarkerProps } from './marker-props.js';
import { isRealReact, warnOfOtherLibrary } from './real-react.js';
import { Timer } from './timer.js';
import { markerTrace } from './trace.js';

/** Reports each commit in which its children rendered, and each wait for them. Adds no DOM. */
export function TracingMarker(props: TracingMarkerProps): ReactElement {
  const { children, done } = props;
  const flow = useFlow(!!props.flow);
  const trace = markerTrace(props);
  if (isRealReact) return createElement(Timer, { trace, flow, done, children });
  warnOfOtherLibrary(trace.record);
  return createElement(Fragment, { children });
}

import type { ReactNode } from 'react';
import type { TracingMarkerProps } from './marker-props.js';
import { ServerTimer } from './server-timer.js';
import { markerTrace } from './trace.js';

/** Reports the time until every Server Component inside it has rendered. Adds no DOM. */
export function TracingMarker(props: TracingMarkerProps): ReactNode {
  return ServerTimer({ trace: markerTrace(props), children: props.children });
}

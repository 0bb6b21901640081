export { TracingMarker } from './marker.js';
export type { TracingMarkerProps } from './marker-props.js';

export type { TracingMarkerProps } from './marker-props.js';
export { TracingMarker } from './server-marker.js';

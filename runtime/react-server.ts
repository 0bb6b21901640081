export type { TracingMarkerProps } from './react/marker-props.js';
export { TracingMarker } from './react/server-marker.js';

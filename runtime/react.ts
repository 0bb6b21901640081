export { TracingMarker } from './react/marker.js';
export type { TracingMarkerProps } from './react/marker-props.js';

import type { ReactNode } from 'react';
import type { TraceOptions } from '../core/types.js';

export interface TracingMarkerProps extends TraceOptions {
  /** The entry's name. It may change between renders. */
  name: string;
  /** Reports one entry, from the mount to `done` or the unmount, in place of one per commit. */
  flow?: boolean;
  /** Ends the flow with the commit in which this turns true. */
  done?: boolean;
  children?: ReactNode;
}

import { checkOptions, wholeNumberUpTo } from '../core/check-options.js';
import { timeOrigin } from '../core/host.js';
import type { SummaryRow } from '../core/types.js';
import { listen } from '../listeners/subscribe.js';
import { createThinner } from '../listeners/thinning.js';
import type { TreeNode } from '../summary/tree.js';
import { toResults } from './figures.js';
import { startTally } from './tally.js';
import { toRecorded, toTraceEvents, type Recorded, type TraceEvent } from './trace-events.js';

/** Rises only when a reader of the last format would misread a file. The first had no number. */
export const FORMAT_VERSION = 2;

export interface RecordOptions {
  /** The most spans to hold: 50,000 unless given. Past it, the oldest are dropped. */
  limit?: number;
}

/** Trace Event JSON: `JSON.stringify` makes it a file for DevTools or Perfetto. */
export interface TraceFile {
  traceEvents: TraceEvent[];
  metadata: {
    source: 'tracemark';
    formatVersion: number;
    timeOrigin: number;
    spans: number;
    dropped: number;
    /** Of every call in the recording, also those whose spans the file does not hold. */
    summary: SummaryRow[];
    tree: TreeNode;
  };
}

export interface Recording {
  /** Ends the recording. Later calls return the same trace. */
  stop(): TraceFile;
}

/** Records the spans that finish from now on. */
export function record(options: RecordOptions = {}): Recording {
  // Much more than this, and the JSON outgrows the longest string that an engine can hold.
  checkOptions('record', options, { limit: wholeNumberUpTo(500_000) });
  const { limit = 50_000 } = options;
  const isKept = createThinner();
  // The newest are kept, because callers finish after what they call.
  const ring: Recorded[] = [];
  let count = 0;
  let file: TraceFile | undefined;
  const stopListening = listen((span) => {
    tally.note(span);
    if (isKept(span)) ring[count++ % limit] = toRecorded(span);
  });
  const tally = startTally();
  return {
    stop() {
      if (file) return file;
      stopListening();
      tally.stop();
      const spans = ring.splice(count % limit).concat(ring.splice(0));
      const dropped = count - spans.length;
      return (file = {
        traceEvents: toTraceEvents([{ pid: 1, process: 'tracemark', spans }]),
        metadata: {
          source: 'tracemark',
          formatVersion: FORMAT_VERSION,
          timeOrigin: timeOrigin(),
          spans: spans.length,
          dropped,
          ...toResults(tally.read()),
        },
      });
    },
  };
}

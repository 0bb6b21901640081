export { configure } from './configure.js';
export { trace, type Trace, type TraceDecorator } from './decorator.js';
export { mark, measure, start, type OpenSpan } from './manual.js';
export type { SpanBatch } from './outbox.js';
export { record, type Recording, type RecordOptions, type TraceFile } from './record.js';
export { report, type ReportOptions } from './report.js';
export { sendTo, type SendOptions } from './send-to.js';
export { subscribe } from './subscribe.js';
export { reset, summary } from './summary.js';
export type { TraceEvent } from './trace-events.js';
export type {
  Color,
  Configuration,
  FinishedSpan,
  Output,
  SummaryRow,
  TraceOptions,
} from './types.js';

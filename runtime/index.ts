export { configure } from './core/configure.js';
export { trace, type Trace, type TraceDecorator } from './manual/decorator.js';
export { mark, measure, start, type OpenSpan } from './manual/measure.js';
export type { SpanBatch } from './send/outbox.js';
export { record, type Recording, type RecordOptions, type TraceFile } from './trace-file/record.js';
export { report, type ReportOptions } from './summary/report.js';
export { sendTo, type SendOptions } from './send/send-to.js';
export { subscribe } from './listeners/subscribe.js';
export { reset, summary } from './summary/summary.js';
export type { TraceEvent } from './trace-file/trace-events.js';
export type {
  Color,
  Configuration,
  FinishedSpan,
  Output,
  SummaryRow,
  TraceOptions,
} from './core/types.js';

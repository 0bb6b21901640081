import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';

let calls = 0;
const counter = { onStart() {}, onEnd: () => calls++ };
const tracer = new BasicTracerProvider({ spanProcessors: [counter] }).getTracer('bench');

export function call() {
  tracer.startSpan('work').end();
}

export const recorded = () => calls;

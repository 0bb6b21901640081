import {
  context,
  ROOT_CONTEXT,
  SpanStatusCode,
  trace,
  type Attributes,
  type Context,
  type HrTime,
  type Span as OtelSpan,
  type TracerProvider,
} from '@opentelemetry/api';
import { checkOptions } from './check-options.js';
import { timeOrigin } from './host.js';
import type { Span } from './spans.js';
import { state } from './state.js';
import { listen } from './subscribe.js';
import { createThinner } from './thinning.js';

export interface OtelOptions {
  /** The globally registered provider, unless given. */
  tracerProvider?: TracerProvider;
}

/** What the bridge keeps in `span.context`. */
interface Link {
  /** What the span's children hang under. While `pending`, what the span itself will. */
  context: Context;
  pending?: boolean;
  twin?: OtelSpan;
}

/** Carries its bridge's `stop`, where every copy of this module finds it. */
type ContextReader = ((span: Span) => Link | undefined) & { stop?: () => void };

/**
 * Hands the spans that begin from now on to an OpenTelemetry SDK. Returns the way to stop. A second
 * call replaces the first, so a reloaded module sends nothing twice.
 */
export function sendToOtel(options: OtelOptions = {}): () => void {
  checkOptions('sendToOtel', options, {
    tracerProvider: [
      'a TracerProvider',
      (value) => typeof (value as TracerProvider | null)?.getTracer === 'function',
    ],
  });
  const tracer = (options.tracerProvider ?? trace).getTracer('tracemark');
  (state.readContext as ContextReader | undefined)?.stop?.();
  const lastIdBefore = state.lastId;
  const isBridged = (span: Span | undefined): span is Span => !!span && span.id > lastIdBefore;
  const isKept = createThinner();

  /** The spans from this one up that have no twin yet, and the context above them. */
  function ancestry(span: Span): [waiting: Span[], above: Context] {
    const waiting: Span[] = [];
    for (let at: Span | undefined = span; isBridged(at); at = at.parent) {
      const link = at.context as Link | undefined;
      if (!link || link.pending) waiting.push(at);
      if (link) return [waiting, link.context];
    }
    return [waiting, ROOT_CONTEXT];
  }

  /** Children finish first but need their parent's id, so ancestors are started on demand. */
  function startTwins(span: Span): void {
    const [waiting, above] = ancestry(span);
    waiting.reduceRight((parent, each) => {
      const settings = { startTime: toHrTime(each.start), attributes: attributesOf(each) };
      const twin = tracer.startSpan(each.name, settings, parent);
      const link: Link = { context: trace.setSpan(parent, twin), twin };
      each.context = link;
      return link.context;
    }, above);
  }

  const stopListening = listen((span) => {
    if (!isBridged(span)) return;
    if (isKept(span) || span.openChildren) startTwins(span);
    const twin = (span.context as Link | undefined)?.twin;
    if (twin) endTwin(twin, span);
    // A span that was opened by hand inside this one may yet finish.
    else span.context = { context: ancestry(span)[1] } satisfies Link;
  });

  const readContext = activeContextReader();
  state.readContext = readContext;
  return (readContext.stop = () => {
    stopListening();
    if (state.readContext === readContext) state.readContext = undefined;
  });
}

/** The SDK exports under a context that suppresses tracing, so what that calls is not sent. */
function activeContextReader(): ContextReader {
  let reading = false;
  return (span) => {
    // The context manager may itself be traced.
    if (span.parent || reading) return;
    reading = true;
    try {
      return { context: context.active(), pending: true };
    } catch {
      // The runtime never throws into traced code.
    } finally {
      reading = false;
    }
  };
}

function attributesOf({ site: { record, track }, props }: Span): Attributes {
  const attributes: Attributes = { 'tracemark.track': track };
  if (record.file) {
    attributes['code.function.name'] = record.name;
    attributes['code.file.path'] = record.file;
    attributes['code.line.number'] = record.line;
  }
  for (const [label, text] of props ?? []) attributes[`tracemark.props.${label}`] = text;
  return attributes;
}

function endTwin(twin: OtelSpan, { start, end, busy, error }: Span): void {
  twin.setAttribute('tracemark.busy_ms', busy);
  if (error) twin.setStatus({ code: SpanStatusCode.ERROR });
  twin.end(toHrTime(Math.max(end, start)));
}

/** Given plain numbers, the SDK would shift each span by up to 1 ms, and so out of its parent. */
function toHrTime(time: number): HrTime {
  const origin = timeOrigin();
  const rest = (origin % 1000) + time;
  const seconds = Math.floor(rest / 1000);
  return [Math.floor(origin / 1000) + seconds, Math.floor((rest - seconds * 1000) * 1e6)];
}

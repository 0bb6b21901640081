import {
  context,
  isSpanContextValid,
  ROOT_CONTEXT,
  SpanStatusCode,
  trace,
  type Attributes,
  type Context,
  type Span as OtelSpan,
  type TracerProvider,
} from '@opentelemetry/api';
import { checkOptions } from '../core/check-options.js';
import { offTheClock } from '../core/delivery.js';
import type { Span } from '../core/model.js';
import { state } from '../core/state.js';
import { contextOf, readerOf, setContext, setReader } from '../listeners/contexts.js';
import { listen } from '../listeners/subscribe.js';
import { createThinner } from '../listeners/thinning.js';
import { createClockMatcher, toHrTime } from './clock.js';

export interface OtelOptions {
  /** The globally registered provider, unless given. */
  tracerProvider?: TracerProvider;
}

/** What the bridge keeps as a span's context. */
interface Link {
  /** The context that was active when the span began. */
  active: Context;
  /** No other OpenTelemetry span became active between the traced caller's start and its own. */
  followsCaller: boolean;
  twin?: OtelSpan;
  /** What its children hang under, once that is settled: its twin, or if it is left out, one above. */
  anchor?: Anchor;
}

interface Anchor {
  parent: OtelSpan | undefined;
  /** Puts a span's time on the clock of that parent. */
  shift: number;
}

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
  readerOf('otel')?.stop();
  const lastIdBefore = state.lastId;
  const isBridged = (span: Span | undefined): span is Span => !!span && span.id > lastIdBefore;
  const isKept = createThinner();
  const shiftFor = createClockMatcher();

  /** The spans from this one up that have no twin yet, and what is above them. */
  function ancestry(span: Span): [waiting: Span[], above: Anchor] {
    const waiting: Span[] = [];
    for (let at = span; ; at = at.parent) {
      const { active, followsCaller, anchor } = linkOf(at);
      if (anchor) return [waiting, anchor];
      waiting.push(at);
      if (followsCaller && isBridged(at.parent)) continue;
      const parent = trace.getSpan(active);
      return [waiting, { parent, shift: shiftFor(parent) }];
    }
  }

  /** Children finish first but need their parent's id, so ancestors are started on demand. */
  function startTwins(span: Span): void {
    const [waiting, top] = ancestry(span);
    waiting.reduceRight((above, each) => {
      const { parent, shift } = above;
      const link = linkOf(each);
      const settings = { startTime: toHrTime(each.start + shift), attributes: attributesOf(each) };
      const under = parent ? trace.setSpan(link.active, parent) : link.active;
      const twin = (link.twin = tracer.startSpan(each.name, settings, under));
      // Where tracing is suppressed, the SDK gives a span with no id.
      return (link.anchor = isSpanContextValid(twin.spanContext())
        ? { parent: twin, shift }
        : above);
    }, top);
  }

  function send(span: Span): void {
    if (isKept(span) || span.openChildren) startTwins(span);
    const link = linkOf(span);
    // A span that was opened by hand inside this one may yet finish.
    link.anchor ??= ancestry(span)[1];
    if (link.twin) endTwin(link.twin, span, link.anchor.shift);
  }

  // Not every context manager builds on `AsyncLocalStorage`, which listeners have left already.
  const stopListening = listen((span) => {
    if (isBridged(span)) context.with(ROOT_CONTEXT, send, undefined, span);
  });

  const stop = () => {
    stopListening();
    if (readerOf('otel')?.stop === stop) setReader('otel', undefined);
  };
  setReader('otel', { read: activeContextReader(), stop });
  return stop;
}

/** A span has no link of its own if the context could not be read. */
function linkOf(span: Span): Link {
  const link = contextOf(span, 'otel') as Link | undefined;
  return link ?? setContext<Link>(span, 'otel', { active: ROOT_CONTEXT, followsCaller: true });
}

/** The SDK exports under a context that suppresses tracing, so what that calls is not sent. */
function activeContextReader(): (span: Span) => Link | undefined {
  let reading = false;
  /** A browser's manager forgets the context at an `await`. There, an empty one says nothing. */
  let forgets: boolean | undefined;

  async function learnWhetherItForgets(): Promise<void> {
    forgets = false;
    await undefined;
    offTheClock(() => (forgets = context.active() === ROOT_CONTEXT));
  }

  return (span) => {
    // The context manager may itself be traced.
    if (reading || span.muted) return;
    reading = true;
    try {
      const ofCaller = (contextOf(span.parent, 'otel') as Link | undefined)?.active;
      let active = context.active();
      if (active === ROOT_CONTEXT) active = (forgets && ofCaller) || active;
      else if (forgets === undefined) void learnWhetherItForgets();
      const followsCaller =
        !!ofCaller && (active === ofCaller || trace.getSpan(active) === trace.getSpan(ofCaller));
      return { active, followsCaller };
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

function endTwin(twin: OtelSpan, { start, end, busy, error }: Span, shift: number): void {
  twin.setAttribute('tracemark.busy_ms', busy);
  if (error) twin.setStatus({ code: SpanStatusCode.ERROR });
  twin.end(toHrTime(Math.max(end, start) + shift));
}

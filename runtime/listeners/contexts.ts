// The core has one hook for what surrounds a span as it begins, so that a call pays one check while
// nothing uses it. This shares that hook among the features that do.
import type { Span } from '../core/model.js';
import { state } from '../core/state.js';

type Kind = 'otel' | 'request' | 'profile';
type Contexts = Record<Kind, unknown>;

export interface ContextReader {
  /** Must not throw. */
  read(span: Span): unknown;
  /** Ends the feature that reads. */
  stop(): void;
}

type Readers = Partial<Record<Kind, ContextReader>>;
/** Carries its readers, where every copy of this module finds them. */
type Hook = ((span: Span) => Contexts) & { readers?: Readers };

const installed = (): Readers => (state.readContext as Hook | undefined)?.readers ?? {};

export function readerOf(kind: Kind): ContextReader | undefined {
  return installed()[kind];
}

export function setReader(kind: Kind, reader: ContextReader | undefined): void {
  const readers = { ...installed(), [kind]: reader };
  const { otel, request, profile } = readers;
  const hook: Hook = (span) => ({
    otel: otel?.read(span),
    request: request?.read(span),
    profile: profile?.read(span),
  });
  state.readContext = otel || request || profile ? Object.assign(hook, { readers }) : undefined;
}

/** What the reader of that kind gave when the span began. */
export function contextOf(span: Span | undefined, kind: Kind): unknown {
  return (span?.context as Contexts | undefined)?.[kind];
}

export function setContext<Value>(span: Span, kind: Kind, value: Value): Value {
  return (((span.context ??= {}) as Contexts)[kind] = value);
}

import type { ReactNode } from 'react';
import { readPaths, readProps, type Description, type Reader } from '../compiled/describe.js';
import { fail } from '../compiled/failure.js';
import type { Props, SiteRecord } from '../core/model.js';
import { site } from '../core/sites.js';
import { state } from '../core/state.js';
import type { TraceOptions } from '../core/types.js';
import { closeByHand, openByHand } from '../manual/hand-spans.js';
import { namedSite, toRecord } from '../manual/named-sites.js';

const TRACK = 'React';

/** What one render of a marker or an annotated element is reported as. It is all text. */
export interface Trace extends Description {
  record: SiteRecord;
  /** A marker's summary row goes by its name, an element's by its position. */
  byName: boolean;
}

export interface TimerProps {
  /** Missing where the tree must have a traced element's shape but nothing is reported. */
  trace: Trace | undefined;
  children?: ReactNode;
}

export interface Times {
  render: number;
  self: number;
  /** React yielded and gave no figure of its own, so `render` is only an upper bound. */
  holdsPauses?: boolean;
}

export interface Entry extends Times {
  phase: 'mount' | 'update' | 'suspense' | 'flow' | 'server';
  start: number;
  end: number;
  commit?: number;
  outcome?: 'done' | 'abandoned';
  /** What the components threw. */
  thrown?: unknown[];
}

export function markerTrace(options: TraceOptions): Trace {
  const record = toRecord(options.name ?? '<TracingMarker>', options);
  const props = state.enabled ? readProps(options) : undefined;
  return { record, byName: true, name: record.name, props };
}

export function elementTrace(record: SiteRecord, readers: Reader[]): Trace {
  const reads = state.enabled && readers.length > 0;
  const description = reads ? readPaths(record, readers) : { name: record.name, props: undefined };
  return { record, byName: false, ...description };
}

/** React gives no notice when it drops a render, so a span is opened only once its end is known. */
export function report(trace: Trace, entry: Entry): void {
  if (!state.enabled) return;
  const { record } = trace;
  // Looked up now, because `reset()` may have replaced the row since the render.
  const row = trace.byName
    ? namedSite(record.name, record as TraceOptions, TRACK)
    : site(record, TRACK);
  const span = openByHand(row, entry.start);
  if (!span) return;
  span.name = trace.name;
  span.props = withUserProps(entryProps(entry), trace.props);
  for (const thrown of entry.thrown ?? []) if (!span.error) fail(span, thrown);
  closeByHand(span, entry.end, entry.self, entry.render);
}

function entryProps({ phase, outcome, render, holdsPauses, commit }: Entry): Props {
  const props: Props = [['phase', phase]];
  if (outcome) props.push(['outcome', outcome]);
  if (!holdsPauses && phase !== 'suspense') props.push(['render', milliseconds(render)]);
  if (commit !== undefined) props.push(['commit', milliseconds(commit)]);
  return props;
}

function milliseconds(time: number): string {
  return String(Math.round(Math.max(time, 0) * 1000) / 1000);
}

/** Listeners get the props as an object, so a label that is taken gets a prefix. */
function withUserProps(props: Props, userProps: Props = []): Props {
  for (const [label, text] of userProps) {
    let free = label;
    while (/^(phase|outcome|render|commit)$/.test(free) || props.some(([used]) => used === free)) {
      free = `props.${free}`;
    }
    props.push([free, text]);
  }
  return props;
}

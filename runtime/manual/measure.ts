import { readProps } from '../compiled/describe.js';
import { now } from '../core/clock.js';
import { offTheClock } from '../core/delivery.js';
import { createSite, emptyStats } from '../core/sites.js';
import { state } from '../core/state.js';
import { devtoolsDetail, entryName, writeEntry, type ExtendedConsole } from '../core/timeline.js';
import type { TraceOptions } from '../core/types.js';
import { closeByHand, openByHand } from './hand-spans.js';
import { namedSite, toRecord } from './named-sites.js';
import { closeShare, openShare, overheadWithin } from './shares.js';
import { timeCall } from './timed-call.js';

export interface OpenSpan {
  /** Closes the span. Later calls do nothing. */
  end(): void;
}

/** Times `fn`, to settlement if it is async, and returns what it returns. */
export function measure<T>(name: string, fn: () => T, options?: TraceOptions): T {
  if (typeof fn !== 'function') {
    throw new TypeError(
      'tracemark: measure() takes a name, then a function to time, then options.',
    );
  }
  return state.enabled ? timeCall(namedSite(name, options), options, fn, fn) : fn();
}

/** Opens a span. Spans of one name may overlap. */
export function start(name: string, options?: TraceOptions): OpenSpan {
  const props = state.enabled ? readProps(options) : undefined;
  let span = state.enabled ? openByHand(namedSite(name, options)) : undefined;
  if (span) span.props = props;
  const share = span && openShare(span.start);
  return {
    end() {
      const open = span;
      span = undefined;
      if (!open || !share) return;
      const time = now();
      const overhead = overheadWithin(share);
      // Nothing tells when such a span waits, so it is busy throughout.
      closeByHand(open, time, closeShare(share, time), Infinity, overhead);
    },
  };
}

/** Draws an instant marker across the DevTools timeline. */
export function mark(name: string, options?: TraceOptions): void {
  if (!state.enabled || state.output === 'none') return;
  const time = now();
  offTheClock(() => {
    const record = toRecord(name, options);
    if (state.output === 'timestamp') return (console as ExtendedConsole).timeStamp?.(record.name);
    if (!state.clock?.mark) return;
    const shown = entryName(record.name);
    const site = createSite(record, emptyStats(record));
    const detail = devtoolsDetail('marker', site, site.color, readProps(options));
    try {
      writeEntry('mark', shown, { startTime: time, detail });
    } catch {
      // Node reserves names such as `nodeStart` for marks, but not for measures.
      writeEntry('measure', shown, { start: time, end: time, detail });
    }
  });
}

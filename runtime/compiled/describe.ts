import { now } from '../core/clock.js';
import { offTheClock } from '../core/delivery.js';
import type { Props, SiteRecord, Span } from '../core/model.js';
import { state } from '../core/state.js';
import { readText, toText } from '../core/text.js';
import type { TraceOptions } from '../core/types.js';

const MAX_PROPS = 32;

/** Reads one path of an annotation. It may throw: `this` before `super()`, a getter. */
export type Reader = () => unknown;

export interface Description {
  name: string;
  props: Props | undefined;
}

/** Gives a span that has just begun its dynamic name and props. */
export function describe(span: Span | undefined, ...readers: Reader[]): void {
  if (!span || span.muted) return;
  const { name, props } = readPaths(span.site.record, readers);
  span.name = name;
  span.props = props;
  span.start = span.end = now();
  span.overhead = state.overhead;
}

/** The readers of the name's holes come first, then those of the props. */
export function readPaths({ name, template, labels }: SiteRecord, readers: Reader[]): Description {
  const description: Description = { name, props: undefined };
  offTheClock(() => {
    let next = 0;
    const read = () => readText(readers[next++]!);
    if (template) description.name = toText(template.reduce((text, part) => text + read() + part));
    description.props = labels?.map((label) => [label, read()]);
  });
  return description;
}

/** The `props` option of a call, a decorator or a marker, as text. */
export function readProps(options: TraceOptions | undefined): Props | undefined {
  if (!options) return;
  let texts: Props | undefined;
  offTheClock(() => {
    const { props } = options;
    if (typeof props !== 'object' || !props) return;
    // Listing the keys of a large array would walk it.
    if (Array.isArray(props) || ArrayBuffer.isView(props)) texts = [['props', toText(props)]];
    else {
      const labels = Object.keys(props).slice(0, MAX_PROPS);
      texts = labels.map((label) => [toText(label), readText(() => props[label])]);
    }
  });
  return texts;
}

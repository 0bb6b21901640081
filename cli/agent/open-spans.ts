import type { Span, Stats } from '../../runtime/core/model.js';
import type { Unfinished } from '../results.js';

/** A generator that is dropped, or a promise that never settles, stays open for good. */
const MAX_SPANS = 20_000;

/** Holds a limited number of open spans, and counts the rest. */
export class OpenSpans {
  private spans = new Set<Span>();
  private readonly letGo = new Map<Stats, number>();

  add(span: Span): void {
    if (this.spans.add(span).size <= MAX_SPANS) return;
    // The very oldest stay, as they are the program's outermost calls.
    const spans = [...this.spans];
    for (const { site } of spans.splice(MAX_SPANS / 4, MAX_SPANS / 2)) {
      this.letGo.set(site.stats, (this.letGo.get(site.stats) ?? 0) + 1);
    }
    this.spans = new Set(spans);
  }

  delete(span: Span): void {
    if (this.spans.delete(span)) return;
    const { stats } = span.site;
    const count = this.letGo.get(stats) ?? 0;
    if (count > 1) this.letGo.set(stats, count - 1);
    else this.letGo.delete(stats);
  }

  /** Newest first, which is the order in which they would finish. */
  held(): Span[] {
    // One with a duration has finished, and waits to be delivered.
    return [...this.spans].filter((span) => !span.duration).reverse();
  }

  notHeld(): Unfinished[] {
    return [...this.letGo].map(([{ name, file, line }, count]) => ({
      name,
      file,
      line,
      count,
      longest: 0,
    }));
  }
}

import type { Site, Span } from '../core/model.js';

type Withholds = ((span: Span) => boolean) & { isWatched?: boolean };

/**
 * A throttled site keeps most of its spans from the listeners. Unless a request is told of those
 * too, it takes them for unfinished.
 */
export function watchWithheld(site: Site, tell: (span: Span) => void): void {
  const withholds: Withholds | undefined = site.withholds;
  if (!withholds || withholds.isWatched) return;
  const watched = (span: Span) => withholds(span) && (tell(span), true);
  site.withholds = Object.assign(watched, { isWatched: true });
}

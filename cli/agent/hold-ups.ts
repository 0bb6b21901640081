// On a busy machine a thread waits for a core, for milliseconds at a time, and whatever span is
// running looks slow. Linux counts that time, so under `--runs` it is noted for each site.
import type { Site, Span, Stats } from '../../runtime/core/model.js';
import { state } from '../../runtime/core/state.js';
import type { SiteTime } from '../results.js';
import { openScheduler, timeLost, type Schedule } from './scheduler.js';

// Taken now, before the program can mock it.
const now = performance.now.bind(performance);

/** Milliseconds between readings. A longer hold-up is thus read at the first edge of a span after it. */
const INTERVAL = 0.5;

export class HoldUps {
  private readonly bySite = new Map<Stats, number>();
  private readonly watched = new WeakSet<Site>();
  private last: { time: number; overhead: number; schedule: Schedule };

  private constructor(private readonly read: () => Schedule) {
    this.last = { schedule: read(), time: now(), overhead: state.overhead };
  }

  static open(): HoldUps | undefined {
    const read = openScheduler();
    return read && new HoldUps(read);
  }

  begin({ site, parent }: Span): void {
    if (!this.watched.has(site)) this.watch(site);
    const time = now();
    this.book(parent, time, parent ? time - parent.end : 0);
  }

  list(): SiteTime[] {
    return Array.from(this.bySite, ([{ name, file, line }, time]) => ({ name, file, line, time }));
  }

  /** Listeners hear of a span later, and this is asked as it ends. */
  private watch(site: Site): void {
    const { withholds } = site;
    this.watched.add(site);
    site.withholds = (span) => {
      this.book(span, span.end, Math.min(span.self, span.busy));
      return withholds?.(span) ?? false;
    };
  }

  /** Gives the delay since the last reading to the span that has just run, for `most` at most. */
  private book(span: Span | undefined, time: number, most: number): void {
    const { last } = this;
    if (time - last.time < INTERVAL) return;
    const onTheClock = time - last.time - (state.overhead - last.overhead);
    const began = now();
    const schedule = this.read();
    const ended = now();
    // The kernel often takes the core during the reading, so that is charged to no span.
    state.overhead += ended - began;
    this.last = { time: ended, overhead: state.overhead, schedule };
    const lost = timeLost(last.schedule, schedule, ended - last.time) - (ended - began);
    const delay = Math.min(lost, onTheClock, most);
    if (!span || !(delay > 0)) return;
    this.bySite.set(span.site.stats, (this.bySite.get(span.site.stats) ?? 0) + delay);
  }
}

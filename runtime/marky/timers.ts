import { nodeProcess } from '../core/host.js';
import { escapeControls } from '../core/text.js';

interface Timer {
  /** Its times are on the clock of `performance.now()`, as spans are. */
  sharesClock: boolean;
  mark(name: string): void;
  stop(name: string): PerformanceEntry;
  getEntries(): PerformanceEntry[];
  clear(): void;
}

/** The last is not called: marky takes it as the sign of a host whose User Timing is sound. */
const REQUIRED_METHODS = [
  'mark',
  'measure',
  'getEntriesByName',
  'getEntriesByType',
  'clearMarks',
  'clearMeasures',
  'clearResourceTimings',
] as const;

export function createTimer(): Timer {
  const host = globalThis.performance as Performance | undefined;
  if (host && REQUIRED_METHODS.every((method) => host[method])) return timelineTimer(host);
  return host?.now ? listTimer(() => host.now(), true) : listTimer(fallbackClock(), false);
}

function timelineTimer(host: Performance): Timer {
  return {
    sharesClock: true,
    mark: (name) => host.mark(`start ${name}`),
    stop(name) {
      host.mark(`end ${name}`);
      // Older browsers return nothing from `measure`.
      return (
        host.measure(name, `start ${name}`, `end ${name}`) ?? host.getEntriesByName(name).pop()
      );
    },
    getEntries: () => host.getEntriesByType('measure'),
    clear() {
      host.clearMarks();
      host.clearMeasures();
    },
  };
}

function listTimer(clock: () => number, sharesClock: boolean): Timer {
  const starts = new Map<string, number>();
  let entries: PerformanceEntry[] = [];
  return {
    sharesClock,
    mark: (name) => starts.set(`${name}`, clock()),
    stop(name) {
      const end = clock();
      const startTime = starts.get(`${name}`);
      if (startTime === undefined) throw new Error(escapeControls(`no known mark: ${name}`));
      const duration = end - startTime;
      const entry = { startTime, name, duration, entryType: 'measure' } as PerformanceEntry;
      // Of two that start together, the one stopped later encloses the other and goes first.
      let index = entries.length;
      while (index && entries[index - 1]!.startTime >= startTime) index--;
      entries.splice(index, 0, entry);
      return entry;
    },
    getEntries: () => entries,
    clear() {
      starts.clear();
      entries = [];
    },
  };
}

function fallbackClock(): () => number {
  const hrtime = nodeProcess()?.hrtime;
  if (!hrtime) return () => Date.now();
  const loaded = hrtime();
  return () => {
    const [seconds, nanoseconds] = hrtime(loaded);
    return seconds * 1e3 + nanoseconds / 1e6;
  };
}

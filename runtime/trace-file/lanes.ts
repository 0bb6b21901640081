export interface Interval {
  id: number;
  parentId: number | null;
  start: number;
  end: number;
}

export interface Placed<T> {
  span: T;
  /** Counts from 0. */
  lane: number;
  /** The span that this one is drawn under. */
  above: Placed<T> | undefined;
}

interface Slot<T> extends Placed<T> {
  /** When the row under this span is next free. */
  freeFrom: number;
}

/**
 * Spreads spans over lanes in which they nest strictly, each directly under its true parent. One
 * that overlaps a sibling or outlives its parent heads a free lane. Parents come first.
 */
export function placeInLanes<T extends Interval>(spans: T[]): Placed<T>[] {
  const slots = new Map<number | null, Slot<T>>();
  for (const span of [...spans].sort((a, b) => a.start - b.start || a.id - b.id)) {
    const parent = slots.get(span.parentId);
    const fits = parent && parent.freeFrom <= span.start && span.end <= parent.span.end;
    if (fits) parent.freeFrom = span.end;
    slots.set(span.id, { span, lane: -1, above: fits ? parent : undefined, freeFrom: span.start });
  }

  const ordered = [...slots.values()];
  const headsByEnd = ordered.filter((slot) => !slot.above).sort((a, b) => a.span.end - b.span.end);
  const freeLanes: number[] = [];
  let laneCount = 0;
  let ended = 0;
  for (const slot of ordered) {
    for (let head; (head = headsByEnd[ended]); ended++) {
      if (head.lane < 0 || head.span.end > slot.span.start) break;
      freeLanes.push(head.lane);
    }
    slot.lane = slot.above?.lane ?? freeLanes.pop() ?? laneCount++;
  }
  return ordered;
}
